package org.gdsdose.batch;

import java.io.Serializable;
import java.util.List;
import org.gdsdose.dicom.toolkit.Item;
import org.gdsdose.dicom.toolkit.Tag;
import org.jspecify.annotations.Nullable;

/**
 * What became of one plan, or of a patient whose plans cannot be told.
 *
 * @param reason empty if it is done
 * @param figures null unless it is done
 */
public record PlanResult(
        String source,
        Identity identity,
        Status status,
        String reason,
        @Nullable Figures figures) implements Serializable {

    /** The later, the worse. */
    public enum Status {
        /** An earlier run had computed it from the same inputs and settings. */
        RESUMED("done"),
        COMPUTED("done"),
        REFUSED("refused"),
        ARCHIVE_FAILED("failed"),
        FAULT("failed");

        private final String label;

        Status(String label) {
            this.label = label;
        }

        /** As the table has it, which does not tell how often it was begun. */
        public String label() {
            return label;
        }
    }

    /** All are empty for a plan that could not be read. */
    public record Identity(String patientId, String label, String uid) implements Serializable {
        static final Identity UNKNOWN = new Identity("", "", "");

        static Identity of(Item plan) {
            return new Identity(plan.text(Tag.PatientID), plan.text(Tag.RTPlanLabel), plan.text(Tag.SOPInstanceUID));
        }
    }

    /**
     * A plan's doses and what they give each structure.
     *
     * @param doseUids the plan's sum first
     */
    public record Figures(
            String doseType,
            String units,
            String doseSeriesUid,
            List<String> doseUids,
            List<Row> rows,
            List<String> warnings)
            implements Serializable {}

    /** One structure's figures, in the order of the table's columns; null where it has no such figure. */
    public record Row(String structure, String type, List<@Nullable Double> values) implements Serializable {}
}
