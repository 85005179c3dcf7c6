/* restore. */
#include "command/capture.h"
#include "command/change.h"
#include "projector/walk.h"

#include <stdlib.h>
#include <string.h>

struct restore {
    struct call *call;
    const struct snapshot *file;
    struct snapshot backup;
    char *backup_path;
    size_t written, failed;
    /* Selectors of this section that are not as the file has them: they did not take or, in a dry
     * run, are still to change. */
    const struct setting *astray[16];
    size_t astray_count;
};

static bool check_file(struct call *call, const struct snapshot *file)
{
    const struct identity *identity = call->identity;
    if (identity->acquaintance == MODEL_ANY)
        return true;
    if (file->identity.model != identity->model && !call->force)
        return fail_usage(
            call->error, "%s is from a %s, and this is a %s (--force restores what fits)",
            call->args[0], identity_label(&file->identity).text, identity_label(identity).text);
    for (const struct section *section = file->sections; section < file->sections + file->count;
         section++) {
        for (size_t i = 0; i < section->count; i++) {
            const struct entry *entry = &section->entries[i];
            struct value table;
            if (entry->unread || !setting_is_gamma_table(entry->setting) ||
                !spelling_parse(setting_row(entry->setting, identity), identity, entry->text,
                                &table, call->error) ||
                (spelling_is_trusted(&table, identity, entry->text) &&
                 file->identity.model == identity->model) ||
                setting_presence(entry->setting, identity) != UNVERIFIED)
                continue;
            if (!call->force)
                return fail_usage(call->error,
                                  "%s:%zu: %s was edited, and " UNCONFIRMED_TABLES
                                  " (--force writes it)",
                                  call->args[0], entry->line, entry->setting->name);
            if (!call->check)
                notice(call->context, "warning: %s: " UNCONFIRMED_TABLES, entry->setting->name);
        }
    }
    return true;
}

static const struct setting *astray_above(const struct restore *restore,
                                          const struct setting *setting)
{
    for (size_t i = 0; i < restore->astray_count; i++)
        if (setting_depends_on(setting, restore->astray[i]))
            return restore->astray[i];
    return NULL;
}

static void note_astray(struct restore *restore, const struct setting *setting)
{
    if (setting_is_selector(setting) && restore->astray_count < COUNT_OF(restore->astray))
        restore->astray[restore->astray_count++] = setting;
}

/* Reads the present value, and the file's as this projector spells it. */
static bool read_both(struct restore *restore, const struct entry *entry, struct value *now,
                      struct value *wanted)
{
    struct call *call = restore->call;
    if (starts_with(entry->text, "raw:") && restore->file->identity.model != call->identity->model)
        return fail(call->error, STATUS_UNSUPPORTED, "raw data of another model");
    return capture_value(call, entry->setting, now, call->error) &&
           spelling_parse(now->row, call->identity, entry->text, wanted, call->error);
}

/* The backup starts as the state in use. What is overwritten in other modes and banks joins it
 * first. */
static bool back_up(struct restore *restore, const struct value *now)
{
    bool added;
    return capture_in_place(restore->call, &restore->backup, now, &added) &&
           (!added || capture_save(restore->call, &restore->backup, restore->backup_path));
}

static struct phrase brief(const struct entry *entry)
{
    return phrase_of("%s%s%s", entry->setting->name, entry->setting->type == TYPE_TABLE ? "" : " ",
                     entry->setting->type == TYPE_TABLE ? "" : entry->text);
}

/* False only if the whole restore has to stop. */
static bool restore_entry(struct restore *restore, const struct place *place,
                          const struct entry *entry)
{
    struct call *call = restore->call;
    const struct setting *above = astray_above(restore, entry->setting);
    struct phrase where = phrase_of("%s%s%s", place->depth ? "[" : "", place_text(place).text,
                                    place->depth ? "] " : "");
    struct value now, wanted;
    bool dry = call->options[OPT_DRY_RUN];
    call->context->progress = phrase_of("restoring %s%s (%zu written)", where.text,
                                        entry->setting->name, restore->written);
    if (dry && (above || place->depth)) {
        say(call->context, "%sset %s  # if it differs there", where.text, brief(entry).text);
        return true;
    }
    bool ok = above ? fail(call->error, STATUS_UNEXPECTED, "left alone, because %s did not take",
                           above->name)
                    : read_both(restore, entry, &now, &wanted);
    if (ok && value_equal(&now, &wanted))
        return true;
    if (ok && dry) {
        say(call->context, "set %s  # now %s", brief(entry).text,
            now.row->type == TYPE_TABLE ? "different" : value_text(&now, call->identity).text);
        note_astray(restore, entry->setting);
        restore->written++;
        return true;
    }
    if (ok && !back_up(restore, &now))
        return false;
    if (ok && change_value(call, &wanted) &&
        (projector_reading(call->projector, entry->setting)->certainty == VALUE_CONFIRMED ||
         fail(call->error, STATUS_SILENT, "it was acked, but could not be read back"))) {
        say(call->context, "%sset %s", where.text, brief(entry).text);
        restore->written++;
        return true;
    }
    if (projector_gave_up(call->projector, call->error))
        return false;
    notice(call->context, "%s%s did not take: %s", where.text, brief(entry).text,
           call->error->text);
    note_astray(restore, entry->setting);
    restore->failed++;
    return true;
}

static bool restore_section(struct restore *restore, const struct section *section)
{
    restore->astray_count = 0;
    for (size_t i = 0; i < section->count; i++) {
        const struct entry *entry = &section->entries[i];
        if (entry->unread)
            continue;
        if (!setting_is_saved(entry->setting))
            notice(restore->call->context, "%s is left alone: restore never touches it",
                   entry->setting->name);
        else if (!restore_entry(restore, &section->place, entry))
            return false;
    }
    return true;
}

/* The state in use comes last, so that the projector ends in the file's own picture mode. */
static bool restore_all(struct restore *restore)
{
    struct call *call = restore->call;
    struct walk walk = {.projector = call->projector};
    bool ok = true;
    for (size_t i = 1; ok && i < restore->file->count; i++) {
        const struct section *section = &restore->file->sections[i];
        if (!section_has_values(section))
            continue;
        if (call->options[OPT_DRY_RUN] || walk_to(&walk, &section->place, call->error)) {
            ok = restore_section(restore, section);
        } else if ((ok = !projector_gave_up(call->projector, call->error))) {
            notice(call->context, "[%s] did not take: %s", place_text(&section->place).text,
                   call->error->text);
            restore->failed++;
        }
    }
    return walk_home(&walk, ok, call->error) &&
           restore_section(restore, &restore->file->sections[0]);
}

static bool run(struct restore *restore)
{
    struct call *call = restore->call;
    if (call->options[OPT_DRY_RUN]) {
        if (!projector_require_on(call->projector, call->error) || !restore_all(restore))
            return false;
        notice(call->context,
               "dry run: %zu to write in the picture mode in use; nothing was changed",
               restore->written);
        return true;
    }
    if (!change_is_allowed(call) || !capture_present(call, &restore->backup) ||
        !(restore->backup_path = capture_backup(call, "restore", &restore->backup)))
        return false;
    bool ok = restore_all(restore);
    notice(call->context, "%zu written; the state before is in %s", restore->written,
           restore->backup_path);
    if (!ok)
        error_append(call->error, "; running it again finishes the restore");
    return ok && (!restore->failed ||
                  fail(call->error, STATUS_UNEXPECTED, "%zu did not take", restore->failed));
}

bool verb_restore(struct call *call)
{
    if (!call->options[OPT_DRY_RUN])
        call_asks(call, "Restore %s over the present settings?", call->args[0]);
    if (call_awaits(call, call->args[0]))
        return call_is_check(call, NEEDS_MODEL);
    struct snapshot file;
    struct restore restore = {.call = call, .file = &file};
    bool ok = capture_load(call, call->args[0], &file) && check_file(call, &file) &&
              (call_is_check(call, NEEDS_MODEL) || run(&restore));
    snapshot_free(&file);
    snapshot_free(&restore.backup);
    free(restore.backup_path);
    return ok;
}
