package org.gdsdose.service;

import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.UUID;

/** Files that are on the disk, whole, before anyone is told so. */
final class DurableFile {
    private static final String UNFINISHED = ".gds-new-";

    private DurableFile() {}

    /** After a crash the file has its old content or its new. */
    static void replace(Path file, byte[] content) throws IOException {
        Path temporary = file.resolveSibling(UNFINISHED + UUID.randomUUID());
        try {
            Files.write(
                    temporary,
                    content,
                    StandardOpenOption.CREATE_NEW,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.SYNC);
            Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(temporary);
        }
        syncFolderOf(file);
    }

    static void syncFolderOf(Path file) throws IOException {
        syncFolder(Objects.requireNonNull(file.toAbsolutePath().getParent()));
    }

    /** A new name is durable only once its folder is. Windows cannot open a folder, and journals names itself. */
    static void syncFolder(Path folder) throws IOException {
        if (File.separatorChar == '/') {
            try (FileChannel names = FileChannel.open(folder)) {
                names.force(true);
            }
        }
    }

    /** Whether a crash has left it behind. */
    static boolean isUnfinished(Path file) {
        return String.valueOf(file.getFileName()).startsWith(UNFINISHED);
    }
}
