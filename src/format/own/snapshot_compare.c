#include "format/own/snapshot.h"

#include <stdlib.h>
#include <string.h>

size_t snapshot_entries_differing(const char *a, const char *b)
{
    size_t count = 0;
    for (size_t i = 0; i < TABLE_ENTRIES; i++) {
        char *a_end, *b_end;
        count += strtol(a, &a_end, 10) != strtol(b, &b_end, 10);
        a = a_end;
        b = b_end;
    }
    return count;
}

/* The picture mode or installation mode that an entry is of, if the file says. */
static struct place mode_of(const struct snapshot *file, const struct section *section,
                            const struct setting *setting)
{
    struct place place;
    snapshot_locate(file, section, setting, &place);
    return place_outer(&place, LESSER(place.depth, 1));
}

/* The file's value for the very copy that an entry of `other` is; or else the one that it has in
 * the same mode. */
static const struct entry *same_copy(const struct snapshot *file, const struct snapshot *other,
                                     const struct section *section, const struct setting *setting)
{
    struct place place;
    const struct entry *entry = snapshot_locate(other, section, setting, &place)
                                    ? NULL
                                    : snapshot_find(file, &place, setting);
    const struct place mode = mode_of(other, section, setting);
    for (const struct section *own = file->sections;
         !entry && section->place.depth < 2 && own < file->sections + file->count; own++) {
        const struct place its = mode_of(file, own, setting);
        if (own->place.depth < 2 && place_equal(&its, &mode))
            entry = section_entry(own, setting);
    }
    return entry;
}

/* What to hold that entry against: the same copy, or else the same line, unless that has a partner
 * of its own. */
static const struct entry *partner_in(const struct snapshot *file, const struct snapshot *other,
                                      const struct section *section, const struct setting *setting)
{
    const struct entry *entry = same_copy(file, other, section, setting);
    const struct section *alike = snapshot_section(file, &section->place);
    if (!entry && alike && !same_copy(other, file, alike, setting))
        entry = section_entry(alike, setting);
    return entry && !entry->unread ? entry : NULL;
}

static void compare_section(const struct snapshot files[2], size_t side,
                            const struct section *section, difference_fn *differs, void *owner)
{
    for (size_t i = 0; i < section->count; i++) {
        const struct entry *entry = &section->entries[i];
        const struct setting *setting = entry->setting;
        const struct entry *partner =
            entry->unread ? NULL : partner_in(&files[!side], &files[side], section, setting);
        if (entry->unread || (partner ? side == 1 : !setting_is_saved(setting)) ||
            (partner &&
             (setting->type == TYPE_TABLE ? !snapshot_entries_differing(entry->text, partner->text)
                                          : strcmp(entry->text, partner->text) == 0)))
            continue;
        struct place place = section->place;
        /* "In use" would mean another mode in each file. */
        if (partner && !place.depth && partner != section_entry(files[1].sections, setting))
            place = mode_of(files, section, setting);
        differs(owner, &place, setting, side ? NULL : entry->text,
                side      ? entry->text
                : partner ? partner->text
                          : NULL);
    }
}

void snapshot_compare(const struct snapshot files[2], difference_fn *differs, void *owner)
{
    for (size_t side = 0; side < 2; side++)
        for (size_t i = 0; i < files[side].count; i++)
            compare_section(files, side, &files[side].sections[i], differs, owner);
}
