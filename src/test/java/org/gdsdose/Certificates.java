package org.gdsdose;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.gdsdose.archive.Secret;
import org.gdsdose.archive.Tls;

/** A key and its self-signed certificate for 127.0.0.1, made by the JDK's keytool. */
public record Certificates(Path keyStore, Path pem, Path password) {
    public static final String PASSWORD = "test-only";

    public static Certificates make(Path folder, String name) throws IOException {
        Certificates made = new Certificates(
                folder.resolve(name + ".p12"),
                folder.resolve(name + ".pem"),
                Files.writeString(folder.resolve(name + ".password"), PASSWORD));
        Path keytool = Path.of(System.getProperty("java.home"), "bin", "keytool");
        Programs.output(
                keytool,
                "-genkeypair",
                "-keyalg",
                "RSA",
                "-dname",
                "CN=" + name,
                "-ext",
                "san=ip:127.0.0.1",
                "-keystore",
                made.keyStore,
                "-storepass",
                PASSWORD);
        Programs.output(
                keytool, "-exportcert", "-rfc", "-file", made.pem, "-keystore", made.keyStore, "-storepass", PASSWORD);
        return made;
    }

    /** With this key, trusting the other's certificate. */
    public Tls trusting(Certificates other) {
        return new Tls(other.pem, keyStore, new Secret.InFile(password));
    }
}
