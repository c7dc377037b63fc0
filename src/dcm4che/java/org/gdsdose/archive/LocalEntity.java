package org.gdsdose.archive;

import java.io.Closeable;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.dcm4che3.net.ApplicationEntity;
import org.dcm4che3.net.Connection;
import org.dcm4che3.net.Device;
import org.jspecify.annotations.Nullable;

/** Our own application entity, with its one connection and its threads. */
final class LocalEntity implements Closeable {
    private final Device device = new Device("gds-dose");
    private final Connection connection = new Connection();
    private final ApplicationEntity entity;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final ScheduledExecutorService timers = Executors.newSingleThreadScheduledExecutor();

    /** A null {@code tls} is plain TCP. */
    LocalEntity(String aeTitle, @Nullable Tls tls, Duration timeout) {
        entity = new ApplicationEntity(aeTitle);
        int ms = (int) timeout.toMillis();
        connection.setConnectTimeout(ms);
        connection.setRequestTimeout(ms);
        connection.setAcceptTimeout(ms);
        connection.setReleaseTimeout(ms);
        connection.setSendTimeout(ms);
        connection.setStoreTimeout(ms);
        connection.setResponseTimeout(ms);
        connection.setRetrieveTimeout(ms);
        if (tls != null) {
            secure(connection, tls);
            connection.setTlsNeedClientAuth(tls.authority() != null);
            device.setTrustManager(tls.trustManager());
            Path keyStore = tls.keyStore();
            if (keyStore != null) {
                device.setKeyManager(tls.keyManager(keyStore));
            }
        }
        device.addConnection(connection);
        device.addApplicationEntity(entity);
        entity.addConnection(connection);
        device.setExecutor(threads);
        device.setScheduledExecutor(timers);
    }

    /** TLS 1.2 or later, as in the profile of PS3.15 B.12, with the cipher suites that Java allows. */
    static void secure(Connection connection, Tls tls) {
        connection.setTlsProtocols("TLSv1.3", "TLSv1.2");
        connection.setTlsCipherSuites(tls.context().getDefaultSSLParameters().getCipherSuites());
    }

    Device device() {
        return device;
    }

    Connection connection() {
        return connection;
    }

    ApplicationEntity entity() {
        return entity;
    }

    @Override
    public void close() {
        device.unbindConnections();
        Arrays.stream(device.listOpenAssociations()).forEach(association -> association.abort());
        threads.shutdown();
        timers.shutdownNow();
    }
}
