package example;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.Stream;
import org.gdsdose.plugin.Archive;
import org.gdsdose.plugin.DosePlugin;
import org.gdsdose.plugin.DoseRefusal;
import org.gdsdose.plugin.DoseResult;
import org.gdsdose.plugin.Entry;
import org.gdsdose.plugin.Execution;
import org.gdsdose.plugin.Query;

/** A host whose archive is a folder of files named STUDY_SERIES_INSTANCE_MODALITY.dcm. */
public record ArchiveHost(Path folder) implements Archive {
    /** Takes the folder and a plan's UID. */
    public static void main(String[] args) throws IOException, DoseRefusal {
        DosePlugin plugin = ServiceLoader.load(DosePlugin.class).findFirst().orElseThrow();
        compute(plugin, new ArchiveHost(Path.of(args[0])), args[1]);
    }

    public static void compute(DosePlugin plugin, Archive archive, String planUid) throws IOException, DoseRefusal {
        Execution execution = Execution.on(ForkJoinPool.commonPool(), 4)
                .withProgress(done -> System.err.printf("%3.0f%%\r", 100 * done));
        DoseResult result = plugin.compute(archive, planUid, Map.of("machine", "generic", "grid", 2), execution);
        result.warnings().forEach(System.err::println);
        System.out.println("RT Dose " + result.doses().get(0).entry().instanceUid());
    }

    @Override
    public List<Entry> find(Query query) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file ->
                            file.getFileName().toString().replace(".dcm", "").split("_"))
                    .filter(parts -> parts.length == 4)
                    .map(parts -> new Entry(parts[0], parts[1], parts[2], parts[3]))
                    .filter(query::matches)
                    .toList();
        }
    }

    @Override
    public InputStream read(Entry entry) throws IOException {
        return Files.newInputStream(fileOf(entry));
    }

    @Override
    public void store(Entry entry, byte[] file) throws IOException {
        Path written = Files.write(Files.createTempFile(folder, "new", ".part"), file);
        Files.move(written, fileOf(entry), StandardCopyOption.ATOMIC_MOVE);
    }

    private Path fileOf(Entry entry) {
        return folder.resolve(
                String.join("_", entry.studyUid(), entry.seriesUid(), entry.instanceUid(), entry.modality()) + ".dcm");
    }
}
