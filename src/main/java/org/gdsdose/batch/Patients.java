package org.gdsdose.batch;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** A folder in which each folder and each zip archive is a patient, on whatever file system. */
public interface Patients {
    /** The name of all the other files together. */
    String LOOSE = ".";

    /** In any order; one for each entry that is not hidden. */
    List<String> names();

    OnDisk fetch(String name);

    /** The patient that an entry of the folder belongs to. */
    static String nameOf(String entry, boolean isFile) {
        return isFile && !entry.toLowerCase(Locale.ROOT).endsWith(".zip") ? LOOSE : entry;
    }

    static String noFolderAt(Object place) {
        return "There is no folder at " + place + ". Give one that holds a folder or zip archive for each patient.";
    }

    static boolean isHidden(String entry) {
        return entry.startsWith(".");
    }

    /**
     * A patient's files on this machine.
     *
     * @param root stands for the cohort's folder; absolute
     * @param release removes them, if they are a copy
     */
    record OnDisk(Path root, List<Path> paths, Runnable release) implements AutoCloseable {
        String relative(String message) {
            return message.replace(root + File.separator, "");
        }

        @Override
        public void close() {
            release.run();
        }
    }
}
