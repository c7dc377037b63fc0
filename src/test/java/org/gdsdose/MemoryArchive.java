package org.gdsdose;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.gdsdose.dicom.toolkit.Dataset;
import org.gdsdose.dicom.toolkit.Item;
import org.gdsdose.dicom.toolkit.Tag;
import org.gdsdose.dicom.toolkit.Toolkit;
import org.gdsdose.plugin.Archive;
import org.gdsdose.plugin.Entry;
import org.gdsdose.plugin.Query;

/** A host's archive that notes what is asked of it. */
public class MemoryArchive implements Archive {
    public final Map<Entry, byte[]> files = Collections.synchronizedMap(new LinkedHashMap<>());
    public final List<Entry> reads = new CopyOnWriteArrayList<>();
    public final AtomicInteger stores = new AtomicInteger();

    public static Entry entryOf(Dataset dataset) {
        Item item = new Item(dataset, "");
        return new Entry(
                item.text(Tag.StudyInstanceUID),
                item.text(Tag.SeriesInstanceUID),
                item.text(Tag.SOPInstanceUID),
                item.text(Tag.Modality));
    }

    public static byte[] bytesOf(Dataset dataset) {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try {
            Toolkit.inUse().write(dataset, file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return file.toByteArray();
    }

    public static Item parse(byte[] file) {
        try {
            return new Item(
                    Toolkit.inUse()
                            .read(new ByteArrayInputStream(file), Toolkit.Extent.ALL)
                            .orElseThrow(),
                    "");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public MemoryArchive add(Export export) {
        export.files.values().forEach(this::add);
        return this;
    }

    public void add(Dataset dataset) {
        files.put(entryOf(dataset), bytesOf(dataset));
    }

    public List<Entry> entries() {
        return List.copyOf(files.keySet());
    }

    public List<Entry> doses() {
        return entries().stream()
                .filter(entry -> entry.modality().equals("RTDOSE"))
                .toList();
    }

    @Override
    public List<Entry> find(Query query) throws IOException {
        return entries().stream().filter(query::matches).toList();
    }

    @Override
    public InputStream read(Entry entry) throws IOException {
        reads.add(entry);
        return new ByteArrayInputStream(files.get(entry));
    }

    @Override
    public void store(Entry entry, byte[] file) throws IOException {
        stores.incrementAndGet();
        files.put(entry, file);
    }
}
