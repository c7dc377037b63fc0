package org.gdsdose.benchmark;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gdsdose.Cli;
import org.gdsdose.Programs;
import org.gdsdose.diagnostics.Decimals;
import org.gdsdose.diagnostics.WarmRuns;
import org.gdsdose.engine.Stages;
import org.gdsdose.engine.Workers;

/** Prints the table of docs/performance.md. Every figure is a ratio of times that are taken in this one run. */
public final class Comparison {
    private static final Workers TWO = Workers.of(2);

    private final Path scratch;
    private final Yardstick yardstick;

    private Comparison(Path scratch) {
        this.scratch = scratch;
        yardstick = new Yardstick(scratch);
    }

    /** The argument is an empty folder. */
    public static void main(String[] args) {
        Comparison comparison = new Comparison(Path.of(args[0]).toAbsolutePath());
        System.out.println("| measure | ratio | bar | holds | from |\n|---|---|---|---|---|");
        comparison.algorithms();
        comparison.againstPlastimatch();
        comparison.cold();
        comparison.growth();
        comparison.threadsAndHeap();
        System.out.println();
        Stages.print(comparison.open("neck").job());
    }

    private SharedCase open(String name) {
        return SharedCase.unpacked(name, scratch);
    }

    private static void row(String measure, double over, double under, String unit, double bar, boolean atMost) {
        double ratio = over / under;
        System.out.printf(
                Locale.ROOT,
                "| %s | %.3g | %s %s | %s | %.3g / %.3g %s |%n",
                measure,
                ratio,
                atMost ? "≤" : "≥",
                Decimals.show(bar),
                (atMost ? ratio <= bar : ratio >= bar) ? "yes" : "**no**",
                over,
                under,
                unit);
    }

    private static Programs.Run gds(
            Map<String, String> environment, String command, List<Object> arguments, Object... more) {
        return Programs.run(
                Path.of("."),
                environment,
                Stream.of(List.of("./gds", command), arguments, List.of(more))
                        .flatMap(List::stream)
                        .toArray());
    }

    private static double bench(List<Object> arguments, int threads) {
        return Cli.json(gds(Map.of(), "bench", arguments, "--threads", threads, "--json"))
                .get("engineSeconds")
                .asDouble();
    }

    private void algorithms() {
        Function<String, Double> seconds =
                name -> bench(List.of("test-dicom/prostate-carbon", "--grid", "ct", "--algorithm", name), 2);
        double broad = seconds.apply("bb");
        for (String name : List.of("gds", "gds-classic")) {
            row("`" + name + "` over `bb`, prostate-carbon", seconds.apply(name), broad, "s", 1.4, true);
        }
    }

    private void againstPlastimatch() {
        double theirs = median(3, run -> yardstick.plastimatch());
        row(
                "the yardstick over its own field, warm",
                theirs,
                WarmRuns.of(yardstick.ownField(TWO)).median(),
                "s",
                30,
                false);
        for (String name : List.of("head", "neck", "lung", "slab")) {
            row(
                    name + " over the yardstick",
                    bench(open(name).arguments(), 2),
                    theirs,
                    "s",
                    name.equals("slab") ? 0.25 : 0.125,
                    true);
        }
    }

    private void cold() {
        SharedCase neck = open("neck");
        double convert = median(
                5,
                run -> Programs.output(
                        "plastimatch",
                        "convert",
                        "--input",
                        neck.folder(),
                        "--output-img",
                        scratch.resolve("neck.mha")));
        double compute = median(
                5,
                run -> Cli.json(
                        gds(Map.of(), "compute", neck.arguments(), "--out", scratch.resolve("cold" + run), "--json")));
        row("cold `compute` on neck over `plastimatch convert`", compute, convert, "s", 1.5, true);
    }

    private static double median(int runs, IntConsumer task) {
        return IntStream.range(0, runs)
                .mapToDouble(run -> WarmRuns.time(() -> task.accept(run)))
                .sorted()
                .toArray()[runs / 2];
    }

    private void growth() {
        for (String name : List.of("neck", "slab")) {
            Workload usual = Workload.of(open(name).job());
            double before = usual.seconds(TWO);
            row("ten times the spots, " + name, usual.withTenTimesTheSpots().seconds(TWO), before, "s", 1.5, true);
        }
        Workload usual = Workload.of(open("slab").job());
        Workload finer = usual.withTenTimesTheVoxels();
        row("ten times the voxels, slab: time", finer.seconds(TWO), usual.seconds(TWO), "s", 12, true);
        row("ten times the voxels, slab: memory", finer.megabytes(), usual.megabytes(), "MB", 12, true);
    }

    private void threadsAndHeap() {
        for (String name : List.of("head", "neck")) {
            List<Object> arguments = open(name).arguments();
            row("one thread over two, " + name, bench(arguments, 1), bench(arguments, 2), "s", 1.7, false);
        }
        List<String> failed = SharedCase.NAMES.stream()
                .filter(name -> gds(
                                        Map.of("JAVA_OPTS", "-Xmx512m"),
                                        "compute",
                                        open(name).arguments(),
                                        "--out",
                                        scratch.resolve("heap"))
                                .status()
                        != 0)
                .toList();
        System.out.printf(
                "| cases that fail in a heap of 512 MB | %d | 0 | %s | of %d |%n",
                failed.size(), failed.isEmpty() ? "yes" : "**no** " + failed, SharedCase.NAMES.size());
    }
}
