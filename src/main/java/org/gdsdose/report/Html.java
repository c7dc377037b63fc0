package org.gdsdose.report;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Pieces of a page. What is called text is escaped here; what is called html is not. */
public final class Html {
    private Html() {}

    public static String escaped(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }

    /** {@code style} is its class, or empty. */
    public static String element(String name, String style, String text) {
        return around(name, style, escaped(text));
    }

    /** Nothing, if there are no items. */
    public static String list(String style, List<String> texts) {
        return texts.isEmpty()
                ? ""
                : around(
                        "ul",
                        style,
                        texts.stream().map(text -> element("li", "", text)).collect(Collectors.joining()));
    }

    static String around(String name, String style, String html) {
        return "<" + name + (style.isEmpty() ? "" : " class=\"" + style + "\"") + ">" + html + "</" + name + ">";
    }

    static String section(String id, String title, String html) {
        return "<section id=\"" + id + "\">" + element("h2", "", title) + html + "</section>\n";
    }

    static String note(String text) {
        return element("p", "note", text);
    }

    static String facts(Map<String, String> texts) {
        StringBuilder html = new StringBuilder();
        texts.forEach((label, text) -> html.append(element("dt", "", label)).append(element("dd", "", text)));
        return around("dl", "", html.toString());
    }

    /** The first row holds the headings. */
    static String table(String style, List<List<String>> texts) {
        return table(
                style,
                row("th", texts.get(0)),
                texts.stream().skip(1).map(cells -> row("td", cells)).collect(Collectors.joining()));
    }

    static String table(String style, String headHtml, String bodyHtml) {
        return around(
                "div", "wide", around("table", style, around("thead", "", headHtml) + around("tbody", "", bodyHtml)));
    }

    static String cells(String name, List<String> texts) {
        return texts.stream().map(text -> element(name, "", text)).collect(Collectors.joining());
    }

    private static String row(String cell, List<String> texts) {
        return around("tr", "", cells(cell, texts));
    }

    /** To a tenth, which is finer than any picture shows, and far quicker than a formatter. */
    static String number(double value) {
        long tenths = Math.round(Math.abs(value) * 10);
        return (value < 0 && tenths > 0 ? "-" : "") + tenths / 10 + (tenths % 10 == 0 ? "" : "." + tenths % 10);
    }
}
