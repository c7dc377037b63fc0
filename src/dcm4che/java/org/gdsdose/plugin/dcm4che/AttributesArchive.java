package org.gdsdose.plugin.dcm4che;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import org.dcm4che3.data.Attributes;
import org.dcm4che3.data.Fragments;
import org.dcm4che3.data.Tag;
import org.dcm4che3.data.UID;
import org.dcm4che3.io.DicomInputStream;
import org.dcm4che3.io.DicomOutputStream;
import org.gdsdose.plugin.Archive;
import org.gdsdose.plugin.Entry;

/** An {@link Archive} that gives and takes {@link Attributes}. Implement {@link #find} and the two methods here. */
public interface AttributesArchive extends Archive {
    /** With its pixels, uncompressed; bulk data may be by reference. The job does not change it. */
    Attributes readAttributes(Entry entry) throws IOException;

    /** Keeps an RT Dose: whole or, if this throws, not at all. */
    void storeAttributes(Entry entry, Attributes dose) throws IOException;

    @Override
    default InputStream read(Entry entry) throws IOException {
        Attributes object = readAttributes(entry);
        if (object.getValue(Tag.PixelData) instanceof Fragments) {
            throw new IOException("The pixels of " + entry.instanceUid() + " are compressed. Decompress them first.");
        }
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try (DicomOutputStream out = new DicomOutputStream(file, UID.ExplicitVRLittleEndian)) {
            // Writing may note lengths in the dataset, which other threads may share.
            out.writeDataset(
                    object.createFileMetaInformation(UID.ExplicitVRLittleEndian), new Attributes(object, false));
        }
        return new ByteArrayInputStream(file.toByteArray());
    }

    @Override
    default void store(Entry entry, byte[] file) throws IOException {
        try (DicomInputStream in = new DicomInputStream(new ByteArrayInputStream(file))) {
            storeAttributes(entry, in.readDataset());
        }
    }
}
