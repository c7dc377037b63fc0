package org.gdsdose;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Headless Chromium, with a profile of its own and no traffic of its own. */
public final class Chromium {
    private Chromium() {}

    public static Programs.Run run(Path folder, Object... arguments) {
        List<Object> command = new ArrayList<>(List.of(
                "chromium",
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--user-data-dir=" + folder.resolve("browser")));
        if (System.getProperty("user.name").equals("root")) {
            command.add("--no-sandbox");
        }
        command.addAll(List.of(arguments));
        return Programs.run(folder, Map.of(), command.toArray());
    }
}
