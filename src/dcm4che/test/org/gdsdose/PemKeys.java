package org.gdsdose;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Base64;

/** Orthanc and DCMTK take their keys as PEM. */
public final class PemKeys {
    private PemKeys() {}

    public static Path of(Certificates identity) throws IOException, GeneralSecurityException {
        char[] password = Certificates.PASSWORD.toCharArray();
        KeyStore store = KeyStore.getInstance(identity.keyStore().toFile(), password);
        byte[] key = store.getKey(store.aliases().nextElement(), password).getEncoded();
        String label = "PRIVATE KEY-----\n";
        return Files.writeString(
                Path.of(identity.keyStore() + ".key"),
                "-----BEGIN " + label
                        + Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(key) + "\n-----END " + label);
    }
}
