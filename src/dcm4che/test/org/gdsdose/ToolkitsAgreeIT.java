package org.gdsdose;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** This JVM has dcm4che; the distribution, with dcm4che's jars taken out, has the built-in toolkit. */
class ToolkitsAgreeIT {
    private static Path builtIn;

    @TempDir
    Path folder;

    @BeforeAll
    static void takeDcm4cheOut(@TempDir Path unpacked) throws IOException {
        Path home = Built.unpackIn(unpacked);
        try (Stream<Path> jars = Files.list(home.resolve("lib"))) {
            List<Path> library = jars.filter(jar -> jar.getFileName().toString().startsWith("dcm4che-"))
                    .toList();
            assertThat(library).hasSizeGreaterThanOrEqualTo(2);
            for (Path jar : library) {
                Files.delete(jar);
            }
        }
        builtIn = home.resolve("bin/gds");
    }

    @ParameterizedTest
    @ValueSource(strings = {"test-dicom/pelvis", "test-dicom/prostate-carbon"})
    void theyWriteTheSameDose(String name) {
        Path input = Path.of(name).toAbsolutePath();
        Path one = Cli.file(Cli.compute(folder.resolve("dcm4che"), input), 0);
        Path other = Cli.file(
                Cli.json(Programs.run(
                        folder, Map.of(), builtIn, "compute", input, "--json", "--out", folder.resolve("built-in"))),
                0);
        String verdict = Programs.pydicom("""
                a, b = (pydicom.dcmread(name) for name in sys.argv[1:])
                print('two writers', a.file_meta.ImplementationClassUID != b.file_meta.ImplementationClassUID)
                print('dose', a.pixel_array.max() > 0)
                clock = [key + part for key in ('InstanceCreation', 'Series', 'Content') for part in ('Date', 'Time')]
                print('differ', [k for k in sorted({*a.dir(), *b.dir()}) if k not in clock and a.get(k) != b.get(k)])
                """, one, other);
        assertThat(verdict.lines()).containsExactly("two writers True", "dose True", "differ []");
    }

    @Test
    void withoutTheLibraryADicomAddressSaysHowToBuild() {
        Programs.Run run = Programs.run(
                folder,
                Map.of(),
                builtIn,
                "compute",
                "--archive",
                "dicom://PACS@127.0.0.1:" + Programs.freePort(),
                "--study",
                "1.2");
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("mvn -Pdcm4che package");
    }
}
