package org.gdsdose.archive;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import org.gdsdose.dicom.toolkit.Tag;
import org.jspecify.annotations.Nullable;

/** A dataset in DICOM's JSON model, PS3.18 annex F. */
record DicomJson(JsonNode node) {
    private static final int LONGEST_BYTES = 32 << 20;

    /** The datasets of a reply, which is a list of them, one alone, or empty. Null if it is none of these. */
    static @Nullable List<DicomJson> read(InputStream body) throws IOException {
        JsonNode root;
        try {
            root = new ObjectMapper().readTree(body.readNBytes(LONGEST_BYTES));
        } catch (JsonProcessingException e) {
            return null;
        }
        return root.isObject()
                ? List.of(new DicomJson(root))
                : (root.isArray() && root.valueStream().allMatch(JsonNode::isObject)) || root.isMissingNode()
                        ? all(root)
                        : null;
    }

    private static List<DicomJson> all(JsonNode array) {
        return array.valueStream().map(DicomJson::new).toList();
    }

    static String key(Tag tag) {
        return HexFormat.of().withUpperCase().toHexDigits(tag.number());
    }

    /** The first value; empty if there is none. */
    String text(Tag tag) {
        return values(tag).path(0).asText("").trim();
    }

    List<DicomJson> items(Tag tag) {
        return all(values(tag));
    }

    private JsonNode values(Tag tag) {
        String key = key(tag);
        return node.path(node.has(key) ? key : key.toLowerCase(Locale.ROOT)).path("Value");
    }
}
