package org.gdsdose;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.gdsdose.dicom.toolkit.Item;

/** Debian's Orthanc with DICOMweb, as the archive PACS that knows the node DOSE. */
public final class Orthanc implements AutoCloseable {
    private static final Path PLUGIN = Path.of("/usr/share/orthanc/plugins/libOrthancDicomWeb.so");

    public final int dicomPort = Programs.freePort();
    public final int dosePort = Programs.freePort();
    public final Http http;
    public final Server process;

    /** {@code more} is further keys of its configuration, each with a comma after it. */
    public Orthanc(Path folder, String more) throws IOException {
        Programs.need(Files.exists(PLUGIN), "Orthanc with DICOMweb");
        // This version cannot be told to listen on loopback alone.
        Programs.needPrivateNetwork();
        int port = Programs.freePort();
        http = new Http("http://127.0.0.1:" + port);
        Path configuration = Files.writeString(folder.resolve("orthanc.json"), """
                {%s "StorageDirectory": "db", "IndexDirectory": "db", "HttpPort": %d, "DicomPort": %d, "DicomAet": "PACS",
                 "RemoteAccessAllowed": false, "AuthenticationEnabled": false, "StableAge": 2,
                 "DicomModalities": {"dose": ["DOSE", "127.0.0.1", %d]},
                 "Plugins": ["%s"], "DicomWeb": {"Enable": true, "Root": "/dicom-web/"}}
                """.formatted(
                        more.replace('\'', '"'), port, dicomPort, dosePort, PLUGIN));
        process = new Server(folder.resolve("orthanc.log"), "/usr/sbin/Orthanc", configuration);
        start();
    }

    public void start() {
        process.start(http, "/system");
    }

    public String web() {
        return http.root() + "/dicom-web";
    }

    public void upload(byte[] fileOrZip) {
        Http.Answer answer = http.send("POST", "/instances", fileOrZip);
        assertThat(answer.status()).as(answer.body()).isEqualTo(200);
    }

    /** Orthanc's own records of the objects of a modality. */
    public List<JsonNode> all(String modality) {
        return http.post("/tools/find", "{'Level':'Instance','Expand':true,'Query':{'Modality':'" + modality + "'}}")
                .json()
                .valueStream()
                .toList();
    }

    public Item download(JsonNode instance, Path file) throws IOException {
        try (InputStream in = URI.create(
                        http.root() + "/instances/" + instance.get("ID").asText() + "/file")
                .toURL()
                .openStream()) {
            Files.copy(in, file, StandardCopyOption.REPLACE_EXISTING);
        }
        return Cli.read(file);
    }

    @Override
    public void close() {
        process.close();
    }
}
