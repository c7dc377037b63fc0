package org.gdsdose.archive;

import java.io.Closeable;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.dcm4che3.net.ApplicationEntity;
import org.dcm4che3.net.Association;
import org.dcm4che3.net.Connection;
import org.dcm4che3.net.Device;
import org.dcm4che3.net.IncompatibleConnectionException;
import org.dcm4che3.util.SafeClose;
import org.jspecify.annotations.Nullable;

/** Our own application entity, with its one connection and its threads. */
final class LocalEntity implements Closeable {
    /** PS3.15 B.12, with the cipher suites that Java allows. */
    private static final List<String> TLS_VERSIONS = List.of("TLSv1.3", "TLSv1.2");

    private final Device device = new Device("gds-dose");
    private final Connection connection;
    private final ApplicationEntity entity;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final ScheduledExecutorService timers = Executors.newSingleThreadScheduledExecutor();

    private LocalEntity(String aeTitle, Connection connection, Duration timeout) {
        this.connection = connection;
        entity = new ApplicationEntity(aeTitle);
        int ms = (int) timeout.toMillis();
        connection.setConnectTimeout(ms);
        connection.setRequestTimeout(ms);
        connection.setAcceptTimeout(ms);
        connection.setReleaseTimeout(ms);
        connection.setSendTimeout(ms);
        connection.setStoreTimeout(ms);
        connection.setResponseTimeout(ms);
        device.addConnection(connection);
        device.addApplicationEntity(entity);
        entity.addConnection(connection);
        device.setExecutor(threads);
        device.setScheduledExecutor(timers);
    }

    /** A null {@code tls} is plain TCP. */
    static LocalEntity calling(String aeTitle, @Nullable Tls tls, Duration timeout) {
        return new LocalEntity(aeTitle, tls == null ? new Connection() : new TlsClient(tls), timeout);
    }

    /** Not yet bound. */
    static LocalEntity listening(Dimse.Node node, Duration timeout) {
        LocalEntity local = new LocalEntity(node.aeTitle(), new Connection(), timeout);
        local.connection.setHostname(node.address().getAddress().getHostAddress());
        local.connection.setPort(node.address().getPort());
        local.entity.setAcceptedCallingAETitles(node.callers().toArray(String[]::new));
        Tls tls = node.tls();
        Path keyStore = tls.keyStore();
        if (keyStore != null) {
            local.connection.setTlsProtocols(TLS_VERSIONS.toArray(String[]::new));
            local.connection.setTlsCipherSuites(
                    tls.context().getDefaultSSLParameters().getCipherSuites());
            local.connection.setTlsNeedClientAuth(tls.authority() != null);
            local.device.setTrustManager(tls.trustManager());
            local.device.setKeyManager(tls.keyManager(keyStore));
        }
        return local;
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
        for (Association association : device.listOpenAssociations()) {
            association.abort();
            // dcm4che would close it later, on a timer that is about to stop.
            SafeClose.close(association.getSocket());
        }
        threads.shutdown();
        timers.shutdownNow();
    }

    /** dcm4che's own handshake has no time-out, so a silent peer would hold a job for ever. */
    private static final class TlsClient extends Connection {
        private static final long serialVersionUID = 1L;

        private final transient SSLSocketFactory sockets;

        TlsClient(Tls tls) {
            sockets = tls.context().getSocketFactory();
        }

        @Override
        public Socket connect(Connection remote)
                throws IOException, IncompatibleConnectionException, GeneralSecurityException {
            Socket plain = super.connect(remote);
            try {
                SSLSocket secure =
                        (SSLSocket) sockets.createSocket(plain, remote.getHostname(), remote.getPort(), true);
                SSLParameters parameters = secure.getSSLParameters();
                parameters.setProtocols(TLS_VERSIONS.toArray(String[]::new));
                parameters.setEndpointIdentificationAlgorithm("HTTPS");
                secure.setSSLParameters(parameters);
                secure.setSoTimeout(getConnectTimeout());
                secure.startHandshake();
                secure.setSoTimeout(0);
                return secure;
            } catch (IOException e) {
                SafeClose.close(plain);
                throw e;
            }
        }
    }
}
