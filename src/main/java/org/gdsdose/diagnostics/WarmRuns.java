package org.gdsdose.diagnostics;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;

/**
 * The times of a task that was run again and again, once Java had compiled it.
 *
 * @param seconds of the warm runs, ascending
 */
public record WarmRuns(double firstSeconds, List<Double> seconds) {
    private static final int TIMED_RUNS = 7;
    private static final double ROUND_SECONDS = 1;
    private static final double LONGEST_WARM_UP_SECONDS = 15;

    /** Warm is a round in which the compiler worked for less than this share of the time. */
    private static final double QUIET = 0.03;

    public static WarmRuns of(Runnable task) {
        CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
        boolean watched = compiler != null && compiler.isCompilationTimeMonitoringSupported();
        double first = time(task);
        double spent = first;
        boolean compiling = true;
        while (compiling && spent < LONGEST_WARM_UP_SECONDS) {
            long before = watched ? compiler.getTotalCompilationTime() : 0;
            double round = round(task, 1).stream().mapToDouble(s -> s).sum();
            compiling = !watched || (compiler.getTotalCompilationTime() - before) / 1e3 > QUIET * round;
            spent += round;
        }
        return new WarmRuns(first, round(task, TIMED_RUNS).stream().sorted().toList());
    }

    private static List<Double> round(Runnable task, int leastRuns) {
        List<Double> times = new ArrayList<>();
        double total = 0;
        while (times.size() < leastRuns || total < ROUND_SECONDS) {
            double seconds = time(task);
            times.add(seconds);
            total += seconds;
        }
        return times;
    }

    /** One run, in seconds. */
    public static double time(Runnable task) {
        long start = System.nanoTime();
        task.run();
        return (System.nanoTime() - start) / 1e9;
    }

    public double median() {
        return seconds.get(seconds.size() / 2);
    }
}
