package org.gdsdose.archive;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.james.mime4j.MimeException;
import org.apache.james.mime4j.MimeIOException;
import org.apache.james.mime4j.stream.EntityState;
import org.apache.james.mime4j.stream.MimeConfig;
import org.apache.james.mime4j.stream.MimeTokenStream;
import org.gdsdose.diagnostics.Decimals;
import org.gdsdose.diagnostics.Warnings;
import org.gdsdose.dicom.Instance;
import org.gdsdose.dicom.toolkit.Dataset;
import org.gdsdose.dicom.toolkit.Tag;
import org.gdsdose.plugin.Entry;
import org.gdsdose.plugin.Query;
import org.jspecify.annotations.Nullable;

/** An archive reached by QIDO-RS, WADO-RS and STOW-RS, PS3.18 chapter 10. */
record DicomWeb(WebClient client) implements Pacs {
    private static final int PAGE = 1000;
    private static final int MOST_RESULTS = 100_000;
    private static final String JSON = "application/dicom+json";
    private static final String FILES = "multipart/related; type=\"application/dicom\"";

    /** As stored: transcoding a long spot map to explicit VR turns it into UN. */
    private static final String AS_STORED = FILES + "; transfer-syntax=*";

    private static final String DECOMPRESSED = FILES + "; transfer-syntax=1.2.840.10008.1.2.1";

    /** RLE, and the lossless JPEG, JPEG-LS and JPEG 2000 of PS3.6 table A-1. */
    private static final Pattern LOSSLESS =
            Pattern.compile("1\\.2\\.840\\.10008\\.1\\.2\\.(5|4\\.(57|70|80|90|201|202))");

    /** Strict, so that a reply that is cut short is an error; and with no limit meant for mail. */
    private static final MimeConfig MIME = MimeConfig.custom()
            .setStrictParsing(true)
            .setMaxContentLen(-1)
            .setMaxLineLen(-1)
            .build();

    @Override
    public List<Entry> find(Query query) {
        String study = query.studyUid();
        String series = query.seriesUid();
        String instance = query.instanceUid();
        if (instance != null) {
            return instances(
                    query,
                    (study == null ? "" : path(study, series)) + "/instances?SOPInstanceUID=" + encode(instance) + "&");
        }
        String matching = (series == null ? "" : "SeriesInstanceUID=" + encode(series) + "&")
                + (query.modality() == null ? "" : "Modality=" + encode(query.modality()) + "&");
        return search(query, (study == null ? "" : path(study, null)) + "/series?" + matching, false).stream()
                .flatMap(found -> instances(
                        new Query(found.studyUid(), found.seriesUid(), null, found.modality()),
                        path(found.studyUid(), found.seriesUid()) + "/instances?")
                        .stream())
                .toList();
    }

    private List<Entry> instances(Query query, String resource) {
        return search(query, resource, true);
    }

    @Override
    public List<String> studiesWithPlans(Map<Tag, String> keys) {
        String matching = keys.entrySet().stream()
                .map(key -> key.getKey().name() + "=" + encode(key.getValue()) + "&")
                .collect(Collectors.joining());
        return pages("/studies?ModalitiesInStudy=RTPLAN&" + matching, null, result -> {
            if (result.text(Tag.StudyInstanceUID).isEmpty()) {
                throw notDicomWeb("a search", "a result lacks its UIDs");
            }
            return result.text(Tag.StudyInstanceUID);
        });
    }

    /** A server may ignore a matching key. */
    private List<Entry> search(Query query, String resource, boolean ofInstances) {
        return pages(resource, query.studyUid(), result -> entry(result, query, ofInstances)).stream()
                .filter(query::matches)
                .toList();
    }

    /** A server may give shorter pages than were asked for, so only a page with nothing new is the last. */
    private <T> List<T> pages(String resource, @Nullable String study, Function<DicomJson, T> reader) {
        Set<T> found = new LinkedHashSet<>();
        int offset = 0;
        while (true) {
            List<DicomJson> page = page(resource + "limit=" + PAGE + "&offset=" + offset, study);
            if (!found.addAll(page.stream().map(reader).toList())) {
                return List.copyOf(found);
            }
            offset += page.size();
            if (offset > MOST_RESULTS) {
                throw ArchiveFailure.lasting(
                        "The archive " + client.root() + " gives over " + MOST_RESULTS + " results for one search.");
            }
        }
    }

    /** Some archives answer 404 for a study or series that they lack. So does a wrong URL, but to any search. */
    private List<DicomJson> page(String resource, @Nullable String study) {
        WebClient.Reader<List<DicomJson>> results = (status, type, body) -> datasets(body, "a search");
        try {
            return client.send(client.request(resource, JSON), "a search", results);
        } catch (ArchiveFailure failure) {
            if (study == null || !(failure.getCause() instanceof WebClient.NotFound)) {
                throw failure;
            }
            client.send(client.request("/studies?StudyInstanceUID=" + encode(study), JSON), "a search", results);
            return List.of();
        }
    }

    /** A result need not repeat what the request has fixed. */
    private Entry entry(DicomJson result, Query query, boolean isInstance) {
        BiFunction<Tag, @Nullable String, String> value =
                (tag, asked) -> result.text(tag).isEmpty() && asked != null ? asked : result.text(tag);
        Entry entry = new Entry(
                value.apply(Tag.StudyInstanceUID, query.studyUid()),
                value.apply(Tag.SeriesInstanceUID, query.seriesUid()),
                isInstance ? result.text(Tag.SOPInstanceUID) : "",
                value.apply(Tag.Modality, query.modality()));
        if (entry.studyUid().isEmpty()
                || entry.seriesUid().isEmpty()
                || (isInstance && entry.instanceUid().isEmpty())) {
            throw notDicomWeb("a search", "a result lacks its UIDs");
        }
        return entry;
    }

    @Override
    public void read(Entry entry, Consumer<Instance> receiver) {
        retrieve(
                path(entry.studyUid(), entry.seriesUid()) + "/instances/" + encode(entry.instanceUid()),
                "Object " + entry.instanceUid(),
                receiver);
    }

    @Override
    public void readSeries(List<Entry> series, Consumer<Instance> receiver) {
        Entry first = series.get(0);
        retrieve(path(first.studyUid(), first.seriesUid()), "Series " + first.seriesUid(), receiver);
    }

    /** What the archive keeps compressed without loss, it is then asked to decompress. */
    private void retrieve(String resource, String name, Consumer<Instance> receiver) {
        Set<String> delivered = new HashSet<>();
        Set<String> compressed = new HashSet<>();
        // A retry starts the reply again.
        Consumer<Instance> once = instance -> {
            if (delivered.add(instance.uid())) {
                receiver.accept(instance);
            }
        };
        retrieve(client.request(resource, AS_STORED), "a retrieval", name, instance -> {
            if (LOSSLESS.matcher(instance.header().text(Tag.TransferSyntaxUID)).matches()) {
                compressed.add(instance.uid());
            } else {
                once.accept(instance);
            }
        });
        if (!compressed.isEmpty()) {
            retrieve(client.request(resource, DECOMPRESSED), "a request to decompress the CT", name, once);
        }
    }

    private void retrieve(HttpRequest.Builder request, String action, String name, Consumer<Instance> receiver) {
        client.send(request, action, (status, type, body) -> {
            if (status == 206) {
                throw ArchiveFailure.passing(
                        name + ": the archive " + client.root() + " says that it gave only a part.");
            }
            if (type.toLowerCase(Locale.ROOT).startsWith("multipart/")) {
                parts(type, body, name, receiver);
            } else if (type.toLowerCase(Locale.ROOT).matches("application/dicom *(;.*)?")) {
                receiver.accept(Received.instance(new ByteArrayInputStream(body.readAllBytes()), name));
            } else if (status != 204) {
                throw notDicomWeb(action, "its content is \"" + type + "\"");
            }
            return status;
        });
    }

    /** Each part is read to its end first, so that a broken connection is not taken for a damaged file. */
    private static void parts(String type, InputStream body, String name, Consumer<Instance> receiver)
            throws IOException {
        MimeTokenStream parts = new MimeTokenStream(MIME);
        parts.parseHeadless(body, type);
        try {
            for (EntityState state = parts.getState(); state != EntityState.T_END_OF_STREAM; state = parts.next()) {
                if (state == EntityState.T_BODY) {
                    receiver.accept(Received.instance(
                            new ByteArrayInputStream(parts.getInputStream().readAllBytes()), name));
                }
            }
        } catch (MimeException | MimeIOException e) {
            throw new IOException("its multipart reply is cut short or malformed", e);
        }
    }

    @Override
    public void put(Entry entry, Dataset dose, Warnings warnings) {
        String boundary = UUID.randomUUID().toString();
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        body.writeBytes(
                ("--" + boundary + "\r\nContent-Type: application/dicom\r\n\r\n").getBytes(StandardCharsets.US_ASCII));
        body.writeBytes(Received.fileOf(dose));
        body.writeBytes(("\r\n--" + boundary + "--\r\n").getBytes(StandardCharsets.US_ASCII));
        List<DicomJson> reply = client.send(
                client.request("/studies", JSON)
                        .header("Content-Type", FILES + "; boundary=" + boundary)
                        .POST(HttpRequest.BodyPublishers.ofByteArray(body.toByteArray())),
                "a store",
                (status, type, in) -> Objects.requireNonNullElse(DicomJson.read(in), List.of()));
        judge(entry, reply, warnings);
    }

    /** The status alone proves nothing: the reply must list the dose as stored, or a search must find it. */
    private void judge(Entry entry, List<DicomJson> reply, Warnings warnings) {
        String dose = "dose " + entry.instanceUid();
        for (DicomJson failed : items(reply, Tag.FailedSOPSequence, Tag.OtherFailuresSequence)) {
            throw StoreStatus.failure(client.root(), dose, code(failed, Tag.FailureReason));
        }
        List<DicomJson> kept = items(reply, Tag.ReferencedSOPSequence).stream()
                .filter(item -> item.text(Tag.ReferencedSOPInstanceUID).equals(entry.instanceUid()))
                .toList();
        if (kept.isEmpty()
                && find(new Query(entry.studyUid(), entry.seriesUid(), entry.instanceUid(), null))
                        .isEmpty()) {
            throw ArchiveFailure.lasting("The archive " + client.root() + " does not say that it stored " + dose
                    + ", and does not list it. See its log.");
        }
        kept.stream()
                .map(item -> code(item, Tag.WarningReason))
                .filter(code -> code != 0)
                .forEach(code -> warnings.add(StoreStatus.warning(dose, code)));
    }

    private static List<DicomJson> items(List<DicomJson> reply, Tag... sequences) {
        return reply.stream()
                .flatMap(dataset -> Arrays.stream(sequences).flatMap(tag -> dataset.items(tag).stream()))
                .toList();
    }

    private static int code(DicomJson item, Tag tag) {
        return (int) Decimals.parse(item.text(tag)).orElse(0);
    }

    private List<DicomJson> datasets(InputStream body, String action) throws IOException {
        List<DicomJson> datasets = DicomJson.read(body);
        if (datasets == null) {
            throw notDicomWeb(action, "it is not DICOM JSON");
        }
        return datasets;
    }

    private ArchiveFailure notDicomWeb(String action, String cause) {
        return ArchiveFailure.lasting("The reply of " + client.root() + " to " + action + " is not DICOMweb: " + cause
                + ". Check that the URL is the archive's DICOMweb root.");
    }

    private static String path(String study, @Nullable String series) {
        return "/studies/" + encode(study) + (series == null ? "" : "/series/" + encode(series));
    }

    private static String encode(String text) {
        return URLEncoder.encode(text, StandardCharsets.UTF_8).replace("+", "%20");
    }
}
