package org.gdsdose.dicom.toolkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Optional;
import java.util.Random;
import org.gdsdose.Export;
import org.gdsdose.Programs;
import org.gdsdose.diagnostics.Refusal;
import org.gdsdose.dicom.Fingerprint;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The contract on dcm4che, and that it agrees with the built-in toolkit beyond it. */
class Dcm4cheCodecTest extends CodecTest {
    @Override
    Toolkit toolkit() {
        return new Dcm4cheToolkit();
    }

    @Test
    void thisBuildUsesIt() {
        assertThat(Toolkit.inUse()).isInstanceOf(Dcm4cheToolkit.class);
    }

    /** Eclipse's range of a passive beam, 115 mm: explicit, implicit, big-endian, and as UN in big endian. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "08006000 4353 0200 4354 0b301000 4c4f 0600 494d50414320 0b300410 464c 0400 0000e642",
                "08006000 02000000 4354 0b301000 06000000 494d50414320 0b300410 04000000 0000e642",
                "00080060 4353 0002 4354 300b0010 4c4f 0006 494d50414320 300b1004 464c 0004 42e60000",
                "00080060 4353 0002 4354 300b0010 4c4f 0006 494d50414320 300b1004 554e 0000 00000004 0000e642"
            })
    void aPrivateNumberKeepsItsCreator(String hex) throws IOException {
        Dataset read = toolkit()
                .read(new ByteArrayInputStream(HexFormat.of().parseHex(hex.replace(" ", ""))), Toolkit.Extent.ALL)
                .orElseThrow();
        assertThat(new Item(read, "").privateFloat("IMPAC", 0x04)).isEqualTo(115);
    }

    /** Damage may go unnoticed, as within a number, but it must not give two different plans. */
    @ParameterizedTest
    @ValueSource(strings = {"+te +e", "+te -e", "+ti +e", "+ti -e", "+tb +e"})
    void whatItReadsOfADamagedPlanIsWhatTheBuiltInToolkitReads(String options) throws IOException {
        ByteArrayOutputStream plan = new ByteArrayOutputStream();
        toolkit().write(Export.simple("damaged").plan(), plan);
        Path file = folder.resolve("plan");
        Programs.output(
                "dcmconv", options.split(" ")[0], options.split(" ")[1], Files.write(file, plan.toByteArray()), file);
        byte[] whole = Files.readAllBytes(file);
        Random random = new Random(1);
        int read = 0;
        int refused = 0;
        for (int at = 132; at < whole.length; at++) {
            byte[] damaged = whole.clone();
            damaged[at] ^= (byte) (1 << random.nextInt(8));
            Optional<String> print = fingerprint(toolkit(), damaged);
            if (print.isPresent()) {
                assertThat(print).as("damage at byte %d", at).isEqualTo(fingerprint(new BuiltInToolkit(), damaged));
                read++;
            } else {
                refused++;
            }
        }
        assertThat(read).isGreaterThan(500);
        assertThat(refused).isGreaterThan(100);
    }

    private static Optional<String> fingerprint(Toolkit toolkit, byte[] file) throws IOException {
        try {
            return toolkit.read(new ByteArrayInputStream(file), Toolkit.Extent.ALL)
                    .map(dataset -> Fingerprint.uidOf(new Item(dataset, "")));
        } catch (Refusal refusal) {
            return Optional.empty();
        }
    }
}
