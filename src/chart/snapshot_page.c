#include "chart/snapshot_page.h"

#include "chart/page.h"
#include "protocol/frame.h"
#include "protocol/notation.h"

#include <stdlib.h>
#include <string.h>

/* A picture mode or an installation mode. With no selector, it stands for a model's only
 * installation. */
struct mode {
    const struct snapshot *snapshot;
    const struct setting *selector;
    const char *choice;
};

/* The file's spelling of a setting in that mode, under the banks that the mode has chosen; or NULL.
 */
static const char *text_in(const struct mode *mode, const struct setting *setting)
{
    const struct setting *chain[PLACE_DEPTH];
    const size_t depth = place_selectors(setting, &mode->snapshot->identity, chain);
    struct place place = {0};
    for (size_t i = 0; i < depth; i++) {
        const struct entry *chosen =
            chain[i] == mode->selector ? NULL : snapshot_find(mode->snapshot, &place, chain[i]);
        if (chosen || chain[i] == mode->selector)
            place_add(&place, chain[i], chosen ? chosen->text : mode->choice);
    }
    const struct entry *entry = snapshot_find(mode->snapshot, &place, setting);
    return entry ? entry->text : NULL;
}

static struct phrase shown(const struct snapshot *snapshot, const struct setting *setting,
                           const char *text)
{
    struct value value;
    size_t shifted = 0;
    if (!text || !spelling_parse(setting_row(setting, &snapshot->identity), &snapshot->identity,
                                 text, &value, &(struct error){0}))
        return phrase_of("%s", text ? text : "");
    if (setting->type != TYPE_TABLE)
        return value_text(&value, &snapshot->identity);
    if (setting_is_gamma_table(setting))
        return phrase_of("saved");
    for (size_t zone = 0; zone < (size_t)ALIGNMENT_SIDE * ALIGNMENT_SIDE; zone++)
        shifted += value_table_entry(&value, 2 * zone) || value_table_entry(&value, 2 * zone + 1);
    return phrase_of("%zu zone%s shifted", shifted, shifted == 1 ? "" : "s");
}

static struct phrase label_of(const struct setting *setting)
{
    struct phrase label = phrase_of("%s", setting_stored_name(setting));
    for (char *at = label.text; (at = strchr(at, '-'));)
        *at = ' ';
    return label;
}

/* Those under `root`, or with NULL those under no mode. A number that is 0 says nothing. */
static void write_settings(const struct mode *mode, const struct setting *root, struct text *out)
{
    const struct setting *roots[] = {setting_named("picture-mode"), setting_named("lens-memory")};
    text_printf(out, "<div class=\"settings\">");
    for (const struct setting *setting = NULL; (setting = setting_after(setting));) {
        const bool belongs = root ? setting_depends_on(setting, root)
                                  : !setting_depends_on(setting, roots[0]) &&
                                        !setting_depends_on(setting, roots[1]) &&
                                        setting->type != TYPE_NAME;
        const char *text = belongs && setting_is_saved(setting) ? text_in(mode, setting) : NULL;
        const struct phrase value = shown(mode->snapshot, setting, text);
        if (!text || !*value.text || (setting->type == TYPE_NUMBER && strcmp(text, "0") == 0))
            continue;
        text_printf(out, "<div>%s ", label_of(setting).text);
        page_element(out, "b", value.text);
        text_printf(out, "</div>\n");
    }
    text_printf(out, "</div>\n");
}

static void write_heading(const struct mode *mode, const char *title, struct text *out)
{
    const struct setting *name = setting_name_of(mode->selector, mode->choice);
    const struct phrase given =
        name ? shown(mode->snapshot, name, text_in(mode, name)) : (struct phrase){""};
    page_element(
        out, "h4",
        phrase_of("%s%s%s%s", title, mode->choice, *given.text ? ": " : "", given.text).text);
}

static void write_recall(const struct mode *mode, struct text *out)
{
    const struct identity *identity = &mode->snapshot->identity;
    struct value value;
    if (!spelling_parse(setting_row(mode->selector, identity), identity, mode->choice, &value,
                        &(struct error){0}))
        return;
    const struct bytes frame = frame_build(HEADER_OPERATION, value.row->code, &value.data);
    text_printf(out, "<tr>");
    page_element(out, "td", phrase_of("%s %s", label_of(mode->selector).text, mode->choice).text);
    for (enum notation notation = NOTATION_HEX; notation <= NOTATION_AMX; notation++) {
        struct text string = {0};
        notation_write(&string, notation, &frame);
        text_printf(out, "<td>");
        page_element(out, "code", string.data);
        text_printf(out, "</td>");
        text_free(&string);
    }
    text_printf(out, "</tr>\n");
}

/* No source gives a mask's unit, so the end of its range is drawn at a quarter of the picture. */
static void draw_mask(const struct mode *mode, struct text *out)
{
    enum { WIDTH = 160, HEIGHT = 90 };
    static const char *const names[] = {"mask-left", "mask-right", "mask-top", "mask-bottom"};
    const char *mask = text_in(mode, setting_named("mask"));
    double edges[COUNT_OF(names)] = {0};
    if (!mask)
        return;
    for (size_t i = 0; strcmp(mask, "off") != 0 && i < COUNT_OF(names); i++) {
        const struct setting *edge = setting_named(names[i]);
        const char *text = text_in(mode, edge);
        edges[i] = (i < 2 ? WIDTH : HEIGHT) *
                   within_unit(ends_with(mask, "%") ? strtod(mask, NULL) / 25
                               : text               ? strtod(text, NULL) / edge->high
                                                    : 0) /
                   4;
    }
    text_printf(
        out,
        "<svg viewBox=\"-1 -1 %d %d\" role=\"img\" aria-label=\"The mask\"><rect width=\"%d\" "
        "height=\"%d\" fill=\"#222\" stroke=\"#222\"/>"
        "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"#cfdff2\"/></svg>\n",
        WIDTH + 2, HEIGHT + 2, WIDTH, HEIGHT, edges[0], edges[2], WIDTH - edges[0] - edges[1],
        HEIGHT - edges[2] - edges[3]);
}

static void write_installation(const struct mode *mode, struct text *out)
{
    text_printf(out, "<section>\n");
    if (mode->selector)
        write_heading(mode, "Installation mode ", out);
    text_printf(out, "<div class=\"beside\"><div>");
    draw_mask(mode, out);
    text_printf(out, "</div>");
    write_settings(mode, setting_named("lens-memory"), out);
    text_printf(out, "</div>\n</section>\n");
}

static void write_picture_mode(const struct mode *mode, struct text *out)
{
    text_printf(out, "<section>\n");
    write_heading(mode, "Picture mode ", out);
    write_settings(mode, mode->selector, out);
    text_printf(out, "</section>\n");
}

static void write_memory_name(const struct mode *mode, struct text *out)
{
    write_heading(mode, "Lens memory ", out);
}

static bool is_in_file(const struct mode *mode)
{
    const struct entry *in_use = section_entry(mode->snapshot->sections, mode->selector);
    struct place place = {0};
    place_add(&place, mode->selector, mode->choice);
    const struct section *section = snapshot_section(mode->snapshot, &place);
    return (in_use && !in_use->unread && strcmp(in_use->text, mode->choice) == 0) ||
           (section && section_has_values(section));
}

/* Gives how many there were. Lens memories that are only positions are in no file, and all count.
 */
static size_t for_each_mode(const struct snapshot *snapshot, const char *name,
                            void (*write)(const struct mode *mode, struct text *out),
                            struct text *out)
{
    const struct identity *identity = &snapshot->identity;
    struct mode mode = {snapshot, setting_named(name)};
    size_t count = 0;
    for (const struct choice *choice = NULL;
         setting_presence(mode.selector, identity) != UNSUPPORTED &&
         (choice = choice_after(setting_row(mode.selector, identity), identity, choice));) {
        mode.choice = choice->name;
        if (setting_selects(mode.selector, identity) && !is_in_file(&mode))
            continue;
        write(&mode, out);
        count++;
    }
    return count;
}

struct changes {
    const struct snapshot *snapshots;
    struct text rows;
};

static void add_change(void *owner, const struct place *section, const struct setting *setting,
                       const char *first, const char *second)
{
    struct changes *changes = owner;
    const bool tables = setting->type == TYPE_TABLE && first && second;
    text_printf(&changes->rows, "<tr>");
    page_element(&changes->rows, "td", section->depth ? place_text(section).text : "in use");
    page_element(&changes->rows, "td", label_of(setting).text);
    page_element(&changes->rows, "td",
                 first ? shown(&changes->snapshots[0], setting, first).text : "not saved");
    page_element(
        &changes->rows, "td",
        tables   ? phrase_of("%zu entries differ", snapshot_entries_differing(first, second)).text
        : second ? shown(&changes->snapshots[1], setting, second).text
                 : "not saved");
    text_printf(&changes->rows, "</tr>\n");
}

static void write_changes(const struct snapshot snapshots[2], struct text *out)
{
    struct changes changes = {snapshots};
    snapshot_compare(snapshots, add_change, &changes);
    text_printf(out, "<h2>What changed</h2>\n");
    page_element(out, "p",
                 phrase_of("Since the snapshot of the %s%s%s.",
                           identity_label(&snapshots->identity).text,
                           *snapshots->date.text ? ", " : "", snapshots->date.text)
                     .text);
    if (changes.rows.length)
        text_printf(out,
                    "<table "
                    "class=\"small\">\n<thead><tr><th>Where</th><th>Setting</th><th>From</"
                    "th><th>To</th></tr></thead>\n%s</table>\n",
                    changes.rows.data);
    else
        text_printf(out, "<p>No setting differs.</p>\n");
    text_free(&changes.rows);
}

static void write_facts(const struct handover *handover, const struct snapshot *snapshot,
                        struct text *out)
{
    const struct bytes firmware =
        bytes_of(snapshot->firmware.text, strlen(snapshot->firmware.text));
    const int version = firmware_version(&firmware);
    text_printf(out, "<table class=\"facts\">\n");
    page_fact(out, "Projector", identity_label(&snapshot->identity).text);
    page_fact(out, "Firmware",
              version
                  ? phrase_of("%s (%s)", firmware_text(version).text, snapshot->firmware.text).text
                  : snapshot->firmware.text);
    page_fact(out, "Light hours",
              *snapshot->light_hours.text ? snapshot->light_hours.text : "not saved");
    page_fact(out, "Date", snapshot->date.text);
    page_fact(out, "Installer", handover->installer ? handover->installer : "");
    page_fact(out, "Notes", handover->notes ? handover->notes : "");
    text_printf(out, "</table>\n");
}

void snapshot_page_write(const struct handover *handover, struct text *out)
{
    const struct snapshot *snapshot = &handover->snapshots[handover->count - 1];
    const bool has_modes = identity_has_installation_modes(&snapshot->identity);
    page_begin(out, "Installation record", handover->client ? handover->client : "");
    write_facts(handover, snapshot, out);
    if (handover->count > 1)
        write_changes(handover->snapshots, out);
    text_printf(out,
                "<h2>Mask, geometry and convergence</h2>\n<p>The lens position cannot be read, and "
                "is not recorded. Masks are not drawn to scale.%s</p>\n",
                has_modes && !snapshot_count_installations(snapshot)
                    ? " Only the installation mode in use was saved."
                    : "");
    if (!has_modes || !for_each_mode(snapshot, "lens-memory", write_installation, out))
        write_installation(&(struct mode){snapshot}, out);
    if (!has_modes)
        for_each_mode(snapshot, "lens-memory", write_memory_name, out);
    text_printf(out, "<h2>Picture modes</h2>\n");
    if (!for_each_mode(snapshot, "picture-mode", write_picture_mode, out))
        write_settings(&(struct mode){snapshot}, setting_named("picture-mode"), out);
    text_printf(out, "<section>\n<h2>Other settings</h2>\n");
    write_settings(&(struct mode){snapshot}, NULL, out);
    text_printf(
        out,
        "</section>\n<h2>Control strings</h2>\n<p>Each recalls a mode. RS-232 is 19200 baud, 8N1. "
        "On LAN, connect to TCP port 20554, answer PJ_OK with PJREQ, and wait for PJACK.</p>\n"
        "<table "
        "class=\"small\">\n<thead><tr><th>Mode</th><th>Hex</th><th>Crestron</th><th>AMX</th></tr></"
        "thead>\n");
    for_each_mode(snapshot, "lens-memory", write_recall, out);
    for_each_mode(snapshot, "picture-mode", write_recall, out);
    text_printf(out, "</table>\n");
    page_end(
        out,
        "Made by dila. Numbers that are 0, and settings that could not be read, are left out.");
}
