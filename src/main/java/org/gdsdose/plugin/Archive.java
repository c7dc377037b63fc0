package org.gdsdose.plugin;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/** A host's DICOM objects. A job calls these methods from its own calling thread alone, one at a time. */
public interface Archive {
    /** Every object that matches, in any order. */
    List<Entry> find(Query query) throws IOException;

    /** An object that was found, as a DICOM file. The job closes the stream. */
    InputStream read(Entry entry) throws IOException;

    /** Keeps an RT Dose, given as a DICOM file in explicit VR little endian: whole or, if this throws, not at all. */
    void store(Entry entry, byte[] file) throws IOException;
}
