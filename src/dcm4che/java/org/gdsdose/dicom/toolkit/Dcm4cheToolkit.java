package org.gdsdose.dicom.toolkit;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Optional;
import java.util.function.Predicate;
import org.dcm4che3.data.Attributes;
import org.dcm4che3.data.UID;
import org.dcm4che3.io.DicomInputStream;
import org.dcm4che3.io.DicomOutputStream;
import org.dcm4che3.io.DicomStreamException;

/** Reads and writes with dcm4che's streams. */
public final class Dcm4cheToolkit implements Toolkit, Elements {
    @Override
    public Optional<Dataset> read(InputStream in, Extent extent) throws IOException {
        return Part10Reader.read(in, extent, this);
    }

    @Override
    public void write(Dataset dataset, OutputStream out) throws IOException {
        Attributes attributes = Dcm4cheAttributes.of(dataset);
        DicomOutputStream stream = new DicomOutputStream(out, UID.ExplicitVRLittleEndian);
        stream.writeDataset(attributes.createFileMetaInformation(UID.ExplicitVRLittleEndian), attributes);
        stream.flush();
    }

    @Override
    public void readOne(InputStream in, Draft into, boolean explicit) throws IOException {
        StrictStream stream = new StrictStream(in, explicit, false);
        Attributes element = new Attributes();
        // It stops at the first element that ends at or after this length.
        stream.parse(element, 1, header -> false);
        Dcm4cheAttributes.copy(element, into);
    }

    @Override
    public void readUntil(InputStream in, int end, Draft into, boolean explicit, boolean bigEndian) throws IOException {
        Attributes attributes = new Attributes(bigEndian);
        new StrictStream(in, explicit, bigEndian)
                .parse(
                        attributes,
                        -1,
                        header -> Integer.compareUnsigned(header.tag(), end) >= 0 && header.vr() != null);
        Dcm4cheAttributes.copy(attributes, into);
    }

    /** dcm4che passes over what is out of place, which could be a beam or a contour. Here it is refused. */
    private static final class StrictStream extends DicomInputStream {
        StrictStream(InputStream in, boolean explicit, boolean bigEndian) throws IOException {
            super(
                    in,
                    bigEndian
                            ? UID.ExplicitVRBigEndian
                            : explicit ? UID.ExplicitVRLittleEndian : UID.ImplicitVRLittleEndian);
            setAllocateLimit(ElementParser.TRUSTED_LENGTH);
        }

        void parse(Attributes into, long length, Predicate<DicomInputStream> stop) throws IOException {
            try {
                readAttributes(into, length, stop);
            } catch (DicomStreamException | IllegalArgumentException | IllegalStateException e) {
                throw ElementParser.malformed(tag(), String.valueOf(e.getMessage()));
            }
        }

        @Override
        public void readAttributes(Attributes into, long length, Predicate<DicomInputStream> stop) throws IOException {
            if (level() > ElementParser.DEEPEST) {
                throw ElementParser.malformed(tag(), "sequences nest more than " + ElementParser.DEEPEST + " deep");
            }
            super.readAttributes(into, length, header -> {
                boolean stops = stop.test(header);
                if (!stops && header.vr() == null) {
                    throw ElementParser.malformed(tag(), "an item marker stands outside a sequence");
                }
                return stops;
            });
        }

        @Override
        public void readItemValue(Attributes item, long length) throws IOException {
            long end = getPosition() + length;
            super.readItemValue(item, length);
            if (length >= 0 && getPosition() != end) {
                throw ElementParser.malformed(tag(), "an element overruns its item");
            }
        }

        @Override
        public boolean readItemHeader() throws IOException {
            readHeader();
            if (tag() != ElementParser.ITEM && tag() != ElementParser.SEQUENCE_END) {
                throw ElementParser.malformed(tag(), "it stands where an item should start");
            }
            return tag() == ElementParser.ITEM;
        }
    }
}
