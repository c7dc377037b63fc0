package org.gdsdose.plugin.dcm4che;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.dcm4che3.data.Attributes;
import org.dcm4che3.data.Fragments;
import org.dcm4che3.data.Tag;
import org.dcm4che3.data.UID;
import org.dcm4che3.io.DicomInputStream;
import org.dcm4che3.io.DicomOutputStream;
import org.dcm4che3.util.TagUtils;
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
        // A copy, since dcm4che changes a dataset as it decodes and writes it, and other threads may share this one.
        Attributes object = new Attributes(readAttributes(entry), false);
        if (object.getValue(Tag.PixelData) instanceof Fragments) {
            throw new IOException("The pixels of " + entry.instanceUid() + " are compressed. Decompress them first.");
        }
        if (!object.containsValue(Tag.SOPClassUID) || !object.containsValue(Tag.SOPInstanceUID)) {
            throw new IOException("The attributes of " + entry.instanceUid() + " lack a SOP class or instance UID.");
        }
        Arrays.stream(object.tags()).filter(TagUtils::isFileMetaInformation).forEach(object::remove);
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try (DicomOutputStream out = new DicomOutputStream(file, UID.ExplicitVRLittleEndian)) {
            out.writeDataset(object.createFileMetaInformation(UID.ExplicitVRLittleEndian), object);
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
