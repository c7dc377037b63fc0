package org.gdsdose.archive;

import java.util.List;
import java.util.function.Consumer;
import org.gdsdose.dicom.Instance;
import org.gdsdose.plugin.Entry;
import org.gdsdose.plugin.Query;

/** Objects that can be searched for by UID. Its failures are {@link ArchiveFailure}s. */
public interface Source {
    List<Entry> find(Query query);

    /** Hands over the object with its pixels; in a folder, each file that has its UID. */
    void read(Entry entry, Consumer<Instance> receiver);

    /** All that {@link #find} listed of one series. The caller checks that all came. */
    default void readSeries(List<Entry> series, Consumer<Instance> receiver) {
        series.forEach(entry -> read(entry, receiver));
    }
}
