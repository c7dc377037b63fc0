package org.gdsdose.archive;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.dcm4che3.data.Attributes;
import org.dcm4che3.data.Tag;
import org.dcm4che3.data.UID;
import org.dcm4che3.net.Association;
import org.dcm4che3.net.Commands;
import org.dcm4che3.net.DataWriterAdapter;
import org.dcm4che3.net.Priority;
import org.dcm4che3.net.Status;
import org.dcm4che3.net.TransferCapability;
import org.dcm4che3.net.pdu.PresentationContext;
import org.dcm4che3.net.service.AbstractDicomService;
import org.gdsdose.Export;
import org.gdsdose.Programs;
import org.gdsdose.dicom.toolkit.Dcm4cheAttributes;

/** An archive on loopback that can misbehave as a real one cannot be made to. Its C-GET sends no pending replies. */
final class MockPacs extends AbstractDicomService implements AutoCloseable {
    private static final int[] KEYS = {Tag.SOPInstanceUID, Tag.Modality, Tag.StudyInstanceUID, Tag.SeriesInstanceUID};

    final List<Attributes> objects = new CopyOnWriteArrayList<>();
    final AtomicInteger echoes = new AtomicInteger();
    final String address;
    volatile Predicate<Attributes> sends = object -> true;
    volatile UnaryOperator<Attributes> lists = match -> match;
    volatile int storeStatus = Status.Success;

    private final LocalEntity local;

    MockPacs(Export export) throws IOException, GeneralSecurityException {
        super("*");
        export.files.values().forEach(object -> objects.add(Dcm4cheAttributes.of(object)));
        int port = Programs.freePort();
        address = "dicom://PACS@127.0.0.1:" + port;
        local = LocalEntity.listening(
                new Dimse.Node("PACS", new InetSocketAddress("127.0.0.1", port), List.of(), Tls.DEFAULT),
                Access.USUAL_TIMEOUT);
        for (TransferCapability.Role role : TransferCapability.Role.values()) {
            local.entity().addTransferCapability(new TransferCapability(null, "*", role, "*"));
        }
        local.device().setDimseRQHandler(this);
        local.device().bindConnections();
    }

    void dropConnections() {
        for (Association association : local.device().listOpenAssociations()) {
            association.abort();
        }
    }

    long doses() {
        return objects.stream()
                .filter(object -> object.getString(Tag.Modality).equals("RTDOSE"))
                .count();
    }

    @Override
    protected void onDimseRQ(
            Association association,
            PresentationContext context,
            org.dcm4che3.net.Dimse dimse,
            Attributes command,
            Attributes data)
            throws IOException {
        switch (dimse) {
            case C_ECHO_RQ -> echoes.incrementAndGet();
            case C_FIND_RQ -> {
                for (Attributes object : matching(data)) {
                    Attributes match = new Attributes(object, data.tags());
                    association.writeDimseRSP(
                            context, Commands.mkCFindRSP(command, Status.Pending), lists.apply(match));
                }
            }
            case C_STORE_RQ -> {
                if (storeStatus == Status.Success || storeStatus >> 12 == 0xB) {
                    objects.add(data);
                }
                association.writeDimseRSP(context, Commands.mkCStoreRSP(command, storeStatus));
                return;
            }
            default -> {
                local.device().execute(() -> send(association, context, command, data));
                return;
            }
        }
        association.writeDimseRSP(context, Commands.mkRSP(command, Status.Success, dimse));
    }

    private void send(Association association, PresentationContext context, Attributes command, Attributes keys) {
        try {
            for (Attributes object : matching(keys)) {
                if (sends.test(object)) {
                    association
                            .cstore(
                                    object.getString(Tag.SOPClassUID),
                                    object.getString(Tag.SOPInstanceUID),
                                    Priority.NORMAL,
                                    new DataWriterAdapter(object),
                                    UID.ImplicitVRLittleEndian)
                            .next();
                }
            }
            association.writeDimseRSP(context, Commands.mkCGetRSP(command, Status.Success));
        } catch (IOException | InterruptedException e) {
            association.abort();
        }
    }

    private List<Attributes> matching(Attributes keys) {
        return objects.stream()
                .filter(object -> IntStream.of(KEYS)
                        .allMatch(tag ->
                                !keys.containsValue(tag) || keys.getString(tag).equals(object.getString(tag))))
                .toList();
    }

    @Override
    public void close() {
        local.close();
    }
}
