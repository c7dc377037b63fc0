package org.gdsdose.cli;

import org.gdsdose.analysis.GammaCriteria;
import picocli.CommandLine.Option;

/** The gamma criteria. */
final class GammaArguments {
    @Option(names = "--percent", paramLabel = "PERCENT", description = "Gamma's dose criterion. Default: 2.")
    private double percent = GammaCriteria.USUAL.percent();

    @Option(names = "--mm", paramLabel = "MM", description = "Gamma's distance criterion. Default: 2.")
    private double mm = GammaCriteria.USUAL.mm();

    @Option(
            names = "--cutoff",
            paramLabel = "PERCENT",
            description = "Points below this share of the reference's maximum are not judged. Default: 10.")
    private double cutOff = GammaCriteria.USUAL.cutOffPercent();

    @Option(names = "--local", description = "--percent is of the reference's dose at each point, not of its maximum.")
    private boolean local;

    @Option(
            names = "--refine",
            description = "Seeks matches between the search's steps too, which are a fifth of --mm.")
    private boolean refined;

    GammaCriteria criteria() {
        return new GammaCriteria(percent, mm, cutOff, local, refined);
    }
}
