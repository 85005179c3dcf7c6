#include "format/own/snapshot.h"
#include "format/store.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

void snapshot_init(struct snapshot *snapshot, const struct identity *identity)
{
    time_t now = time(NULL);
    struct tm utc;
    *snapshot = (struct snapshot){.identity = *identity, .firmware = {"unknown"}, .count = 1};
    snapshot->sections = grow(NULL, 0, sizeof *snapshot->sections);
    strftime(snapshot->date.text, sizeof snapshot->date.text, "%Y-%m-%dT%H:%M:%SZ",
             gmtime_r(&now, &utc));
}

void snapshot_free(struct snapshot *snapshot)
{
    for (size_t i = 0; i < snapshot->count; i++) {
        for (size_t j = 0; j < snapshot->sections[i].count; j++)
            free(snapshot->sections[i].entries[j].text);
        free(snapshot->sections[i].entries);
    }
    free(snapshot->sections);
    *snapshot = (struct snapshot){0};
}

const struct section *snapshot_section(const struct snapshot *snapshot, const struct place *place)
{
    for (size_t i = 0; i < snapshot->count; i++)
        if (place_equal(&snapshot->sections[i].place, place))
            return &snapshot->sections[i];
    return NULL;
}

const struct entry *section_entry(const struct section *section, const struct setting *setting)
{
    for (size_t i = 0; section && i < section->count; i++)
        if (section->entries[i].setting == setting)
            return &section->entries[i];
    return NULL;
}

const struct setting *snapshot_locate(const struct snapshot *snapshot,
                                      const struct section *section, const struct setting *setting,
                                      struct place *place)
{
    const struct setting *chain[PLACE_DEPTH], *unknown = NULL;
    size_t depth = place_selectors(setting, &snapshot->identity, chain);
    *place = (struct place){0};
    for (size_t i = 0; i < depth; i++) {
        const char *text = place_selection(&section->place, chain[i]);
        const struct entry *entry = text ? NULL : section_entry(section, chain[i]);
        if (entry && entry->unread)
            unknown = unknown ? unknown : chain[i];
        else if (text || entry)
            place_add(place, chain[i], text ? text : entry->text);
    }
    return unknown;
}

const struct entry *snapshot_find(const struct snapshot *snapshot, const struct place *place,
                                  const struct setting *setting)
{
    for (size_t i = 0; i < snapshot->count; i++) {
        const struct entry *entry = section_entry(&snapshot->sections[i], setting);
        struct place its;
        if (!entry || entry->unread)
            continue;
        snapshot_locate(snapshot, &snapshot->sections[i], setting, &its);
        if (place_same_store(&its, place))
            return entry;
    }
    return NULL;
}

bool section_is_of_installation(const struct section *section)
{
    return section->place.depth && setting_has(section->place.steps[0].setting, TRAIT_INSTALLATION);
}

size_t snapshot_count_installations(const struct snapshot *snapshot)
{
    size_t count = 0;
    for (size_t i = 0; i < snapshot->count; i++)
        count += section_is_of_installation(&snapshot->sections[i]) &&
                 snapshot->sections[i].place.depth == 1;
    return count;
}

bool section_has_values(const struct section *section)
{
    for (size_t i = 0; i < section->count; i++)
        if (!section->entries[i].unread)
            return true;
    return false;
}

void snapshot_add(struct snapshot *snapshot, const struct place *place, const struct entry *entry)
{
    const struct section *known = snapshot_section(snapshot, place);
    size_t index = known ? (size_t)(known - snapshot->sections) : snapshot->count;
    const struct entry *earlier = section_entry(known, entry->setting);
    if (known && earlier && earlier->unread && !entry->unread) {
        struct entry *hole = &snapshot->sections[index].entries[earlier - known->entries];
        free(hole->text);
        *hole = *entry;
        hole->text = duplicate(entry->text);
    }
    if (earlier)
        return;
    if (!known) {
        snapshot->sections =
            grow(snapshot->sections, snapshot->count++, sizeof *snapshot->sections);
        snapshot->sections[index].place = *place;
    }
    struct section *section = &snapshot->sections[index];
    section->entries = grow(section->entries, section->count, sizeof *section->entries);
    size_t at = section->count++;
    for (; at && setting_precedes(entry->setting, section->entries[at - 1].setting); at--)
        section->entries[at] = section->entries[at - 1];
    section->entries[at] = *entry;
    section->entries[at].text = duplicate(entry->text);
}

size_t snapshot_count(const struct snapshot *snapshot, bool unread)
{
    size_t count = 0;
    for (size_t i = 0; i < snapshot->count; i++)
        for (size_t j = 0; j < snapshot->sections[i].count; j++)
            count += snapshot->sections[i].entries[j].unread == unread;
    return count;
}

static void write_entries(const struct section *section, bool unread, struct text *out)
{
    for (size_t i = 0; i < section->count; i++) {
        const struct entry *entry = &section->entries[i];
        if (entry->unread == unread)
            text_printf(out, unread ? "unread %s  # %s\n" : "%s %s\n",
                        setting_stored_name(entry->setting), entry->text);
    }
}

void snapshot_write(const struct snapshot *snapshot, struct text *out)
{
    text_printf(
        out, "dila-snapshot %d\nmodel %s  # %s\nfirmware %s\ndate %s\n" SNAPSHOT_PROMISE "\n",
        SNAPSHOT_VERSION, *snapshot->identity.code ? snapshot->identity.code : "unknown",
        identity_label(&snapshot->identity).text, snapshot->firmware.text, snapshot->date.text);
    if (*snapshot->light_hours.text)
        text_printf(out, SNAPSHOT_HOURS "%s\n", snapshot->light_hours.text);
    if (snapshot_count_installations(snapshot))
        text_printf(out, "# " LENS_IS_NOT_SAVED "\n");
    for (size_t i = 0; i < snapshot->count; i++) {
        const struct section *section = &snapshot->sections[i];
        text_printf(out, "\n");
        if (section->place.depth)
            text_printf(out, "[%s]\n", place_text(&section->place).text);
        write_entries(section, false, out);
        write_entries(section, true, out);
    }
    text_printf(out, "\n" SNAPSHOT_END "\n");
}

bool snapshot_store(const struct snapshot *snapshot, const char *path, struct error *error)
{
    struct text text = {0};
    snapshot_write(snapshot, &text);
    bool stored = store_write(path, &text, error);
    text_free(&text);
    return stored;
}
