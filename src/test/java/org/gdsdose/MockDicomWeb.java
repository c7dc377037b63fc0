package org.gdsdose;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;
import org.gdsdose.plugin.Entry;
import org.gdsdose.plugin.Query;

/** A DICOMweb server on loopback, with the short pages of a real one, that a test can make misbehave. */
public final class MockDicomWeb implements AutoCloseable {
    private static final int PAGE = 10;

    static {
        // Otherwise each reply waits 40 ms for a delayed acknowledgement.
        System.setProperty("sun.net.httpserver.nodelay", "true");
    }

    /** Answers a request in the server's place, or returns false. */
    public interface Fault {
        boolean answers(HttpExchange exchange) throws IOException, InterruptedException;
    }

    public final MemoryArchive archive = new MemoryArchive();
    public final List<String> requests = new CopyOnWriteArrayList<>();
    public volatile Fault fault = exchange -> false;

    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool();

    public MockDicomWeb() throws IOException {
        this(HttpServer.create());
    }

    public MockDicomWeb(HttpServer unbound) throws IOException {
        server = unbound;
        server.bind(new InetSocketAddress("127.0.0.1", 0), 0);
        server.setExecutor(threads);
        server.createContext("/web", exchange -> {
            try (exchange) {
                requests.add(exchange.getRequestMethod() + " " + exchange.getRequestURI());
                if (!fault.answers(exchange)) {
                    serve(exchange);
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        });
        server.start();
    }

    public String url() {
        return (server instanceof HttpsServer ? "https" : "http") + "://127.0.0.1:"
                + server.getAddress().getPort() + "/web";
    }

    public static boolean isSeriesRetrieval(HttpExchange exchange) {
        return exchange.getRequestURI().getPath().matches(".*/series/[^/]+");
    }

    public static boolean reply(HttpExchange exchange, int status, String type, byte[] body) throws IOException {
        exchange.getRequestBody().readAllBytes();
        exchange.getResponseHeaders().set("Content-Type", type);
        exchange.sendResponseHeaders(status, body.length == 0 ? -1 : 0);
        if (body.length > 0) {
            exchange.getResponseBody().write(body);
        }
        return true;
    }

    public static boolean reply(HttpExchange exchange, int status, String json) throws IOException {
        return reply(exchange, status, "application/dicom+json", json.getBytes(StandardCharsets.UTF_8));
    }

    public static boolean replyParts(HttpExchange exchange, byte[] multipart) throws IOException {
        return reply(exchange, 200, "multipart/related; type=\"application/dicom\"; boundary=\"part\"", multipart);
    }

    public byte[] multipart(List<Entry> entries) throws IOException {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        for (Entry entry : entries) {
            body.write("--part\r\nContent-Type: application/dicom\r\n\r\n".getBytes(StandardCharsets.US_ASCII));
            archive.read(entry).transferTo(body);
            body.write("\r\n".getBytes(StandardCharsets.US_ASCII));
        }
        body.write("--part--\r\n".getBytes(StandardCharsets.US_ASCII));
        return body.toByteArray();
    }

    private void serve(HttpExchange exchange) throws IOException {
        if (exchange.getRequestMethod().equals("POST")) {
            String body = new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.ISO_8859_1);
            byte[] file = body.substring(body.indexOf("\r\n\r\n") + 4, body.lastIndexOf("\r\n--"))
                    .getBytes(StandardCharsets.ISO_8859_1);
            Entry entry = MemoryArchive.entryOf(MemoryArchive.parse(file).dataset());
            archive.store(entry, file);
            reply(
                    exchange,
                    200,
                    "{\"00081199\":{\"Value\":[{\"00081155\":{\"Value\":[\"" + entry.instanceUid() + "\"]}}]}}");
            return;
        }
        String path = exchange.getRequestURI().getPath();
        Map<String, String> keys = new HashMap<>();
        Pattern.compile("(\\w+)[=/]([\\d.]+|[A-Z]+)\\b")
                .matcher(exchange.getRequestURI().toString())
                .results()
                .forEach(key -> keys.put(key.group(1), key.group(2)));
        List<Entry> found = archive.find(new Query(
                keys.getOrDefault("studies", keys.get("StudyInstanceUID")),
                keys.getOrDefault("series", keys.get("SeriesInstanceUID")),
                keys.getOrDefault("instances", keys.get("SOPInstanceUID")),
                keys.get("Modality")));
        if (path.endsWith("/studies") || path.endsWith("/series") || path.endsWith("/instances")) {
            List<String> page = found.stream()
                    .map(entry -> result(entry, path.endsWith("/instances")))
                    .distinct()
                    .skip(Long.parseLong(keys.getOrDefault("offset", "0")))
                    .limit(PAGE)
                    .toList();
            reply(exchange, page.isEmpty() ? 204 : 200, page.isEmpty() ? "" : page.toString());
        } else if (exchange.getRequestHeaders().getFirst("Accept").contains("transfer-syntax=*")) {
            replyParts(exchange, multipart(found));
        } else {
            reply(exchange, 406, "");
        }
    }

    private static String result(Entry entry, boolean withInstance) {
        return "{\"0020000D\":{\"Value\":[\"%s\"]},\"0020000E\":{\"Value\":[\"%s\"]},\"00080018\":{\"Value\":[\"%s\"]},\"00080060\":{\"Value\":[\"%s\"]}}"
                .formatted(
                        entry.studyUid(), entry.seriesUid(), withInstance ? entry.instanceUid() : "", entry.modality());
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
