package org.gdsdose.batch.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.gdsdose.Cli;
import org.gdsdose.Cohorts;
import org.gdsdose.Http;
import org.gdsdose.MockDicomWeb;
import org.gdsdose.Programs;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged job under {@code spark-submit}, on a cluster that loses one of its two workers. */
class SparkIT {
    /** In Spark's log: a plan's second try has ended. */
    private static final String RETRIED = "Finished task \\d+\\.1 in stage 1";

    static {
        System.setProperty("org.slf4j.simpleLogger.defaultLogLevel", "warn");
    }

    @TempDir
    Path folder;

    private SparkCluster spark;

    @BeforeEach
    void startCluster() throws Exception {
        spark = new SparkCluster(folder.resolve("spark"));
        spark.start();
    }

    @AfterEach
    void stopCluster() {
        if (spark != null) {
            spark.close();
        }
    }

    private static Object[] words(List<Object> settings, Object... first) {
        return Stream.concat(Arrays.stream(first), settings.stream()).toArray();
    }

    private static org.apache.hadoop.fs.Path at(Object name) {
        return new org.apache.hadoop.fs.Path(name.toString());
    }

    @Test
    void onHdfsTheTableIsTheLocalOne() throws Exception {
        Path patients = Cohorts.save(14, folder.resolve("patients"));
        Cohorts.spoil(patients, 3, 9, 14);
        Cohorts.save(Cohorts.patient(15), patients);
        Files.move(patients.resolve("p002"), patients.resolve("p002 [50%] *"));
        Path models = Files.createDirectory(folder.resolve("models"));
        Cohorts.replaceGenericIn(models);
        Path curve = Files.writeString(folder.resolve("ct.csv"), "-1000,0.001\n0,1.02\n3000,2.5\n");
        List<Object> settings = List.of("--grid", 5, "--machines", models, "--calibration", curve, "--json");
        Path local = folder.resolve("local");
        assertThat(Cli.run(words(settings, "batch", patients, "--out", local)).out())
                .contains("\"done\":12", "\"refused\":3");

        try (MiniDFSCluster hdfs = new MiniDFSCluster.Builder(
                        new Configuration(), folder.resolve("hdfs").toFile())
                .build()) {
            FileSystem files = hdfs.getFileSystem();
            files.copyFromLocalFile(at(patients), at("/patients"));
            Object[] job = words(settings, hdfs.getURI() + "/patients", "--out", hdfs.getURI() + "/out");
            CompletableFuture<Programs.Run> running = CompletableFuture.supplyAsync(() -> spark.submit(job));
            Http.until(
                    () -> running.isDone()
                            || (files.exists(at("/out/doses")) && files.listStatus(at("/out/doses")).length >= 3),
                    midway -> midway);
            spark.killAWorker();
            Programs.Run run = running.get();

            assertThat(run.status()).as(run.err()).isEqualTo(3);
            assertThat(run.err()).containsPattern(RETRIED);
            assertSameAs(local, files);

            // Doses without their records, as a task leaves them that dies between the two. Only the beams' are new.
            files.delete(at("/out/resume"), true);
            assertThat(spark.submit(words(List.of(job), "--per-beam")).out()).contains("\"done\":12");
            assertThat(files.listStatus(at("/out/doses"))).hasSize(2 * 12);
        }
    }

    private void assertSameAs(Path local, FileSystem files) throws Exception {
        Path copy = folder.resolve("copy");
        files.copyToLocalFile(false, at("/out"), at(copy), true);
        assertThat(copy.resolve("table.csv")).hasSameBinaryContentAs(local.resolve("table.csv"));
        assertThat(Cohorts.namesIn(copy)).isEqualTo(Cohorts.namesIn(local));
        assertThat(Cohorts.namesIn(copy.resolve("doses"))).isEqualTo(Cohorts.namesIn(local.resolve("doses")));
        for (String dose : Cohorts.namesIn(local.resolve("doses"))) {
            assertThat(Cli.dose(copy.resolve("doses").resolve(dose)).planes())
                    .isDeepEqualTo(
                            Cli.dose(local.resolve("doses").resolve(dose)).planes());
        }
    }

    /** The worker dies while the archive takes its dose, so the task is tried again with that dose stored. */
    @Test
    void aRetriedTaskStoresNothingTwiceByDicomWeb() throws Exception {
        try (MockDicomWeb web = new MockDicomWeb()) {
            for (int number = 1; number <= 12; number++) {
                web.archive.add(Cohorts.patient(number));
            }
            List<Object> settings = List.of("--archive", web.url(), "--query", "PatientID=*", "--grid", 5, "--json");
            Path local = folder.resolve("local");
            Cli.json(Cli.run(words(settings, "batch", "--out", local)));

            AtomicInteger posts = new AtomicInteger();
            CountDownLatch killed = new CountDownLatch(1);
            web.fault = exchange -> {
                if (exchange.getRequestMethod().equals("POST") && posts.incrementAndGet() > 4) {
                    killed.await();
                }
                return false;
            };
            CompletableFuture<Programs.Run> running =
                    CompletableFuture.supplyAsync(() -> spark.submit(words(settings, "--store", "--out", "out")));
            Http.until(() -> running.isDone() || posts.get() == 6, bothWait -> bothWait);
            spark.killAWorker();
            killed.countDown();
            Programs.Run run = running.get();

            assertThat(Cli.json(run).get("done").asInt()).isEqualTo(12);
            assertThat(run.err()).containsPattern(RETRIED);
            assertThat(folder.resolve("spark/out/table.csv")).hasSameBinaryContentAs(local.resolve("table.csv"));
            assertThat(web.archive.doses()).hasSize(12);
            assertThat(web.archive.stores).hasValue(12);
        }
    }
}
