package org.gdsdose;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.gdsdose.dicom.toolkit.Tag;
import org.gdsdose.geometry.Grid;
import org.gdsdose.geometry.Pose;
import org.gdsdose.geometry.Raster;
import org.gdsdose.patient.Calibration;
import org.gdsdose.patient.CtImage;
import org.gdsdose.patient.Patient;

/** Tiny patients for batches, and what a batch leaves. */
public final class Cohorts {
    /** The size of one patient's CT numbers. */
    public static final int CT_BYTES = 2 * 160 * 160 * 8;

    private Cohorts() {}

    public static String name(int number) {
        return String.format(Locale.ROOT, "p%03d", number);
    }

    /** A block of water with two structures. Its dose is its number times that of the first. */
    public static Export patient(int number) {
        Grid grid = new Grid(Raster.upright(-39.75, -39.75, 0.5, 0.5, 160, 160), Grid.evenPlanes(-17.5, 5, 8));
        Patient block = new Patient(new CtImage(grid, new short[8][160 * 160]), Calibration.builtIn(), List.of());
        return new Export(
                name(number),
                Cases.with(
                        block,
                        Cases.prism(block, 1, "EXTERNAL", null, Cases.square(0, 0, 50)),
                        Cases.prism(block, 2, "PTV", null, Cases.square(0, 0, 20))),
                Cases.plan(
                        1,
                        Cases.beam(
                                1,
                                Export.SOURCES,
                                Cases.spot(Pose.coplanar(Vector3D.ZERO, 0), 70, 0, 0, number * 1e8))));
    }

    /** Faster than {@link Export#saveIn}, and replaces what is there. */
    public static Path save(Export export, Path folder) {
        try {
            Files.createDirectories(folder);
            for (var file : export.files.entrySet()) {
                Files.write(folder.resolve(file.getKey()), MemoryArchive.bytesOf(file.getValue()));
            }
            return folder;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static Path save(int count, Path folder) {
        for (int number = 1; number <= count; number++) {
            save(patient(number), folder.resolve(name(number)));
        }
        return folder;
    }

    /** Breaks three patients, each in another way. Returns a part of the reason for each. */
    public static Map<String, String> spoil(Path folder, int cutShort, int lacksSlice, int unknownMachine)
            throws IOException {
        Path plan = folder.resolve(name(cutShort)).resolve("RN.dcm");
        Files.write(plan, Arrays.copyOf(Files.readAllBytes(plan), (int) Files.size(plan) - 101));
        Files.delete(folder.resolve(name(lacksSlice)).resolve("CT.004.dcm"));
        Export other = patient(unknownMachine);
        other.beam().text(Tag.TreatmentMachineName, "TR9");
        save(other, folder.resolve(name(unknownMachine)));
        return Map.of(
                name(cutShort), name(cutShort) + "/RN.dcm: ",
                name(lacksSlice), "1 are missing",
                name(unknownMachine), "no model of machine \"TR9\"");
    }

    /** Writes another model under the name that the patients' plans use. */
    public static void replaceGenericIn(Path models) {
        Cli.run(
                "machine",
                "convert",
                "analytic",
                "--particle",
                "proton",
                "--name",
                "generic",
                "--out",
                models.resolve("g.json"));
    }

    /** As another program reads it. */
    public static List<CSVRecord> table(Path out) throws IOException {
        CSVFormat format = CSVFormat.RFC4180.builder().setHeader().get();
        try (CSVParser rows = CSVParser.parse(Files.readString(out.resolve("table.csv")), format)) {
            return rows.getRecords();
        }
    }

    /** Sorted, the hidden ones too; none if there is no such folder. */
    public static List<String> namesIn(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> file.getFileName().toString()).sorted().toList();
        }
    }
}
