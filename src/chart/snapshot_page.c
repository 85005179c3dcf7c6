#include "chart/snapshot_page.h"

#include "base/names.h"
#include "catalog/label.h"
#include "chart/page.h"
#include "protocol/frame.h"
#include "protocol/notation.h"

#include <ctype.h>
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
        return value_label(&value, &snapshot->identity);
    if (setting_is_gamma_table(setting))
        return phrase_of("saved");
    for (size_t zone = 0; zone < (size_t)ALIGNMENT_SIDE * ALIGNMENT_SIDE; zone++)
        shifted += value_table_entry(&value, 2 * zone) || value_table_entry(&value, 2 * zone + 1);
    return phrase_of("%zu zone%s shifted", shifted, shifted == 1 ? "" : "s");
}

enum { MODES_MAX = 64 };

/* The choices of a selector that the file has. */
struct modes {
    struct mode of[MODES_MAX];
    size_t count;
};

static bool is_in_use(const struct mode *mode)
{
    const struct entry *entry = section_entry(mode->snapshot->sections, mode->selector);
    return entry && !entry->unread && strcmp(entry->text, mode->choice) == 0;
}

static bool is_in_file(const struct mode *mode)
{
    struct place place = {0};
    place_add(&place, mode->selector, mode->choice);
    const struct section *section = snapshot_section(mode->snapshot, &place);
    return is_in_use(mode) || (section && section_has_values(section));
}

/* Lens memories that are only positions are in no file, and all count. */
static struct modes modes_of(const struct snapshot *snapshot, const struct setting *selector)
{
    const struct identity *identity = &snapshot->identity;
    struct modes modes = {0};
    for (const struct choice *choice = NULL;
         setting_presence(selector, identity) != UNSUPPORTED && modes.count < MODES_MAX &&
         (choice = choice_after(setting_row(selector, identity), identity, choice));) {
        modes.of[modes.count] = (struct mode){snapshot, selector, choice->name};
        modes.count += !setting_selects(selector, identity) || is_in_file(&modes.of[modes.count]);
    }
    return modes;
}

/* The value that more than half of the modes have, or NULL. */
static const char *usual_text(const struct modes *modes, const struct setting *setting)
{
    const char *texts[MODES_MAX];
    for (size_t i = 0; i < modes->count; i++) {
        size_t same = 0;
        texts[i] = text_in(&modes->of[i], setting);
        for (size_t j = 0; texts[i] && j <= i; j++)
            same += texts[j] && strcmp(texts[i], texts[j]) == 0;
        if (2 * same > modes->count)
            return texts[i];
    }
    return NULL;
}

/* With no root, whether it is under no mode. */
static bool is_listed_under(const struct setting *setting, const struct setting *root)
{
    return setting_is_saved(setting) &&
           (root ? setting_depends_on(setting, root)
                 : !setting_depends_on(setting, setting_named("picture-mode")) &&
                       !setting_depends_on(setting, setting_named("lens-memory")) &&
                       setting->type != TYPE_NAME);
}

/* What `mode` has that is not usual in `modes`; or with no mode, what is usual. A number that is 0
 * says nothing, unless another is usual. The caller frees. */
static struct text list_settings(const struct modes *modes, const struct mode *mode,
                                 const struct setting *root)
{
    const struct snapshot *snapshot = (mode ? mode : modes->of)->snapshot;
    struct text list = {0};
    size_t lacking = 0;
    for (const struct setting *setting = NULL; (setting = setting_after(setting));) {
        if (!is_listed_under(setting, root))
            continue;
        const char *usual = usual_text(modes, setting),
                   *text = mode ? text_in(mode, setting) : usual;
        const struct phrase value = shown(snapshot, setting, text);
        lacking += usual && !text;
        if (!text || !*value.text || starts_with(text, "raw:") ||
            (mode && usual ? strcmp(text, usual) == 0
                           : setting->type == TYPE_NUMBER && strcmp(text, "0") == 0))
            continue;
        text_printf(&list, "<div>%s ", label_on_model(setting->name, &snapshot->identity).text);
        page_element(&list, "b", value.text);
        text_printf(&list, "</div>\n");
    }
    if (lacking)
        text_printf(&list, "<div>%zu others have no saved value</div>\n", lacking);
    return list;
}

/* Frees the list. */
static void write_settings(struct text list, struct text *out)
{
    text_printf(out, "<div class=\"settings\">%s</div>\n", text_string(&list));
    text_free(&list);
}

/* Empty if it has none, or only one such as "MODE3" that repeats its number. */
static struct phrase given_name(const struct mode *mode)
{
    const struct setting *name = setting_name_of(mode->selector, mode->choice);
    const struct phrase given =
        name ? shown(mode->snapshot, name, text_in(mode, name)) : (struct phrase){""};
    const char *number = mode->choice + strcspn(mode->choice, "0123456789");
    static const char *const usual[] = {"mode", "lens", "user", "memory"};
    for (size_t i = 0; i < COUNT_OF(usual); i++)
        if (name_equal(given.text, phrase_of("%s%s", usual[i], number).text))
            return (struct phrase){""};
    return given;
}

static struct phrase title_of(const struct mode *mode)
{
    const struct phrase given = given_name(mode);
    return phrase_of(
        "%s%s%s%s",
        isdigit((unsigned char)*mode->choice)
            ? phrase_of("%s ", label_on_model(mode->selector->name, &mode->snapshot->identity).text)
                  .text
            : "",
        label_of(mode->choice).text, *given.text ? ": " : "", given.text);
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
    page_element(out, "td", title_of(mode).text);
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

/* Frees the list. */
static void write_mode(const struct mode *mode, const struct setting *root, struct text list,
                       struct text *out)
{
    const bool has_mask = setting_is(root, "lens-memory");
    text_printf(out, "<section>\n");
    if (mode->selector)
        page_element(
            out, "h4",
            phrase_of("%s%s", title_of(mode).text, is_in_use(mode) ? " (in use)" : "").text);
    if (has_mask) {
        text_printf(out, "<div class=\"beside\"><div>");
        draw_mask(mode, out);
        text_printf(out, "</div>");
    }
    write_settings(list, out);
    text_printf(out, "%s</section>\n", has_mask ? "</div>" : "");
}

/* Adds a row to `recalls` for each mode, but for installation modes that show no sign of use. */
static void write_modes(const struct snapshot *snapshot, const char *name, struct text *out,
                        struct text *recalls)
{
    const struct setting *root = setting_named(name);
    const struct modes modes = modes_of(snapshot, root), none = {0};
    const bool selects = setting_selects(root, &snapshot->identity),
               several = selects && modes.count > 1;
    struct text plain = {0};
    if (several) {
        page_element(out, "h4", "In every mode, unless it says otherwise");
        write_settings(list_settings(&modes, NULL, root), out);
    } else if (!selects || !modes.count)
        write_mode(&(struct mode){snapshot}, root,
                   list_settings(&none, &(struct mode){snapshot}, root), out);
    for (const struct mode *mode = modes.of; mode < modes.of + modes.count; mode++) {
        struct text list =
            selects ? list_settings(several ? &modes : &none, mode, root) : (struct text){0};
        const bool stands_out = selects && (list.length || is_in_use(mode)),
                   named = *given_name(mode).text;
        if (stands_out)
            write_mode(mode, root, list, out);
        else
            text_printf(&plain, "%s%s", plain.length ? ", " : "",
                        named ? title_of(mode).text : label_of(mode->choice).text);
        if (stands_out || named || !selects || !setting_is(root, "lens-memory"))
            write_recall(mode, recalls);
    }
    if (plain.length) {
        page_element(out, "h4", selects ? "Modes with no other settings" : "Lens memories");
        page_element(out, "p", plain.data);
    }
    text_free(&plain);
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
    const struct identity *identity = &changes->snapshots[1].identity;
    struct phrase where = phrase_of("%s", section->depth ? "" : "In use");
    for (size_t i = 0; i < section->depth; i++)
        where = phrase_of("%s%s%s %s", where.text, i ? ", " : "",
                          label_on_model(section->steps[i].setting->name, identity).text,
                          label_of(section->steps[i].text).text);
    page_element(&changes->rows, "td", where.text);
    page_element(&changes->rows, "td", label_on_model(setting->name, identity).text);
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
                           *snapshots->date.text ? ", " : "", page_date(snapshots->date.text).text)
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
    page_fact(out, label_on_model("light-hours", &snapshot->identity).text,
              *snapshot->light_hours.text ? snapshot->light_hours.text : "not saved");
    page_fact(out, "Date", page_date(snapshot->date.text).text);
    page_fact(out, "Installer", handover->installer ? handover->installer : "");
    page_fact(out, "Notes", handover->notes ? handover->notes : "");
    text_printf(out, "</table>\n");
}

void snapshot_page_write(const struct handover *handover, struct text *out)
{
    const struct snapshot *snapshot = &handover->snapshots[handover->count - 1];
    const bool has_modes = identity_has_installation_modes(&snapshot->identity);
    struct text recalls = {0};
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
    write_modes(snapshot, "lens-memory", out, &recalls);
    text_printf(out, "<h2>Picture modes</h2>\n");
    write_modes(snapshot, "picture-mode", out, &recalls);
    text_printf(out, "<section>\n<h2>Other settings</h2>\n");
    write_settings(list_settings(&(struct modes){0}, &(struct mode){snapshot}, NULL), out);
    text_printf(
        out,
        "</section>\n<h2>Control strings</h2>\n<p>Each recalls a mode. RS-232 is 19200 baud, 8N1. "
        "On LAN, connect to TCP port 20554, answer PJ_OK with PJREQ, and wait for PJACK.</p>\n"
        "<table class=\"small "
        "strings\">\n<thead><tr><th>Mode</th><th>Hex</th><th>Crestron</th><th>AMX</th></tr></"
        "thead>\n%s</table>\n",
        text_string(&recalls));
    text_free(&recalls);
    page_end(out, "Made by dila. Numbers that are 0, and settings that could not be read or have "
                  "no known meaning, are left out.");
}
