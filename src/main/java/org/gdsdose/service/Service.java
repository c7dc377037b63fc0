package org.gdsdose.service;

import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.gdsdose.archive.Dimse;
import org.gdsdose.diagnostics.Refusal;
import org.gdsdose.job.Version;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The running service. It needs no orderly stop: whatever it has accepted is on the disk. */
public final class Service implements Closeable {
    private static final Logger LOG = LoggerFactory.getLogger(Service.class);
    private static final int HTTP_THREADS = 16;

    private final Deque<Closeable> parts = new ArrayDeque<>();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<FolderWatcher> watchers = new ArrayList<>();
    private String url = "";

    private Service() {}

    /** Nothing runs unless all of it can. */
    public static Service start(Path settingsFile) {
        ServiceSettings settings = SettingsReader.read(settingsFile);
        Service service = new Service();
        try {
            service.open(settings);
            return service;
        } catch (RuntimeException e) {
            service.close();
            throw e;
        }
    }

    private void open(ServiceSettings settings) {
        JobStore store = new JobStore(settings.jobs().folder());
        parts.push(store);
        parts.push(() -> stop(threads));
        JobQueue queue = new JobQueue(
                store, settings.jobs().queue(), new Retention(settings.jobs().keep(), watchers));
        settings.archives().forEach((name, archive) -> {
            if (archive instanceof NamedArchive.Folder folder) {
                watchers.add(new FolderWatcher(name, folder, queue));
            }
        });
        ServiceSettings.StorageNode node = settings.node();
        if (node != null) {
            StoreReceiver receiver = new StoreReceiver(node.archive(), settings.archive(node.archive()), queue);
            parts.push(Dimse.inUse().listen(node.node(), receiver.accepted(), receiver));
            LOG.info(
                    "Taking C-STORE as {} on port {}",
                    node.node().aeTitle(),
                    node.node().address().getPort());
        }
        Supplier<List<String>> notices = () -> Stream.concat(
                        store.faults().stream(), watchers.stream().flatMap(watcher -> watcher.faults().stream()))
                .toList();
        listen(settings.http(), new HttpApi(new Gate(settings.http().token()), queue, settings, notices));
        watchers.forEach(threads::execute);
        for (int n = 0; n < settings.jobs().parallel(); n++) {
            threads.execute(new JobRunner(queue, settings));
        }
        LOG.info("GDS Dose {} has started, with {} open jobs", Version.NUMBER, queue.openCount());
    }

    private void listen(ServiceSettings.Http http, HttpApi api) {
        InetSocketAddress address = http.address();
        SSLContext tls = http.tls().keyStore() == null ? null : http.tls().context();
        HttpServer server;
        try {
            server = tls == null ? HttpServer.create(address, 0) : HttpsServer.create(address, 0);
        } catch (IOException e) {
            throw Refusal.of("Cannot listen on " + address.getHostString() + ", port " + address.getPort(), e);
        }
        if (tls != null) {
            ((HttpsServer) server).setHttpsConfigurator(new HttpsConfigurator(tls));
        }
        ExecutorService handlers = Executors.newFixedThreadPool(HTTP_THREADS);
        server.setExecutor(handlers);
        server.createContext("/", api);
        server.start();
        parts.push(() -> {
            server.stop(0);
            stop(handlers);
        });
        String host = address.getHostString();
        url = (tls == null ? "http://" : "https://") + (host.contains(":") ? "[" + host + "]" : host) + ":"
                + server.getAddress().getPort();
    }

    private static void stop(ExecutorService pool) throws IOException {
        pool.shutdownNow();
        try {
            if (!pool.awaitTermination(1, TimeUnit.MINUTES)) {
                LOG.warn("Some work has not stopped");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
    }

    /** Of the status page and the API. */
    public String url() {
        return url;
    }

    @Override
    public void close() {
        while (!parts.isEmpty()) {
            try {
                parts.pop().close();
            } catch (IOException e) {
                LOG.warn("A part of the service did not close: {}", e.toString());
            }
        }
    }
}
