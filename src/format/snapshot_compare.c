#include "format/snapshot.h"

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

/* Where `file` has no line for it, a bank that modes share may stand in another of its sections. */
static const char *text_in(const struct snapshot *file, const struct snapshot *other,
                           const struct section *section, const struct setting *setting)
{
    const struct section *own = snapshot_section(file, &section->place);
    const struct entry *entry = section_entry(own, setting);
    struct place place;
    if (!entry && own && !snapshot_locate(other, section, setting, &place))
        entry = snapshot_find(file, &place, setting);
    return entry && !entry->unread ? entry->text : NULL;
}

void snapshot_compare(const struct snapshot files[2], difference_fn *differs, void *owner)
{
    for (size_t side = 0; side < 2; side++) {
        for (const struct section *section = files[side].sections;
             section < files[side].sections + files[side].count; section++) {
            for (size_t i = 0; i < section->count; i++) {
                const struct setting *setting = section->entries[i].setting;
                const char *a = text_in(&files[0], &files[side], section, setting),
                           *b = text_in(&files[1], &files[side], section, setting);
                const bool circumstance = !setting_is_saved(setting) && !(a && b),
                           told_already =
                               side == 1 &&
                               section_entry(snapshot_section(&files[0], &section->place),
                                             setting) &&
                               a,
                           alike = a && b &&
                                   (setting->type == TYPE_TABLE ? !snapshot_entries_differing(a, b)
                                                                : strcmp(a, b) == 0);
                if (!section->entries[i].unread && !circumstance && !told_already && !alike)
                    differs(owner, &section->place, setting, a, b);
            }
        }
    }
}
