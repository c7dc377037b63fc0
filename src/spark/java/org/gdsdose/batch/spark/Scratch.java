package org.gdsdose.batch.spark;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.apache.hadoop.fs.FileUtil;
import org.apache.spark.SparkFiles;
import org.gdsdose.diagnostics.Refusal;

/** A private folder on this machine. It lies in Spark's own for the application, and is cleaned up with that. */
record Scratch(Path folder) implements AutoCloseable {
    static Scratch create() {
        Path parent = Path.of(SparkFiles.getRootDirectory()).toAbsolutePath().normalize();
        try {
            return new Scratch(Files.createTempDirectory(parent, "gds-"));
        } catch (IOException e) {
            throw Refusal.of("Cannot write into " + parent, e);
        }
    }

    /** Closes the stream. */
    void put(String name, InputStream content) throws IOException {
        try (content) {
            Path file = folder.resolve(name).normalize();
            // An object store allows ".." in a name.
            Refusal.unless(file.startsWith(folder), "The name " + name + " leads out of its folder. Rename it.");
            Files.createDirectories(Objects.requireNonNull(file.getParent()));
            Files.copy(content, file);
        }
    }

    @Override
    public void close() {
        FileUtil.fullyDelete(folder.toFile());
    }
}
