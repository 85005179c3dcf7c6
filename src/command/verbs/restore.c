/* restore. */
#include "job/restore.h"
#include "command/verb.h"
#include "job/tables.h"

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
                setting_layout_is_known(entry->setting, identity) ||
                setting_presence(entry->setting, identity) == UNSUPPORTED)
                continue;
            if (!call->force)
                return fail_usage(call->error,
                                  "%s:%zu: %s was edited, and " UNCONFIRMED_TABLES
                                  " (--force writes it)",
                                  call->args[0], entry->line, entry->setting->name);
            if (!call->check)
                caution(call->context, "%s: " UNCONFIRMED_TABLES, entry->setting->name);
        }
    }
    return true;
}

static void report(void *context, enum restored what, const struct place *section,
                   const struct entry *entry, const char *detail)
{
    struct phrase where = place_prefix(section), name = {""};
    if (entry)
        name = entry->setting->type == TYPE_TABLE
                   ? phrase_of("%s", entry->setting->name)
                   : phrase_of("%s %s", entry->setting->name, entry->text);
    switch (what) {
    case RESTORED_WRITTEN:
        say(context, "%sset %s", where.text, name.text);
        break;
    case RESTORED_FAILED:
        notice(context, "%s%s%sdid not take: %s", where.text, name.text, entry ? " " : "", detail);
        break;
    case RESTORED_NEVER:
        notice(context, "%s is left alone: restore never touches it",
               entry ? entry->setting->name : "");
        break;
    case RESTORED_WOULD_WRITE:
        say(context, "set %s  # now %s", name.text, detail);
        break;
    case RESTORED_MAY_WRITE:
        say(context, "%sset %s  # if it differs there", where.text, name.text);
    }
}

static bool run(struct call *call, const struct snapshot *file)
{
    struct restore restore = {file, call->options[OPT_DRY_RUN] != NULL, report, call->context};
    struct job job = call_job(call, "restore", restore.dry_run ? JOB_READING : JOB_RESUMABLE);
    job.may_move_lens = call_extent(call).installations;
    if (!restore.dry_run && !call_may_change(call))
        return false;
    job.announces_writes = true;
    bool ok = job_begin(&job) && restore_run(&job, &restore), begun = job.backup_path != NULL;
    if (begun)
        notice(call->context, "%zu written; the state before is in %s", restore.written,
               job.backup_path);
    if (begun && snapshot_count_installations(file))
        notice(call->context, "%s",
               call_extent(call).installations
                   ? LENS_IS_NOT_SAVED
                   : "the file has other installation modes; --installations "
                     "moves the lens to each, and restores it");
    if (!job_end(&job, ok)) {
        if (begun && job.left_as_found)
            notice(call->context, "everything is back as it was");

        return false;
    }
    if (restore.dry_run)
        notice(call->context,
               "dry run: %zu to write in the picture mode in use; nothing was changed",
               restore.written);
    return restore.dry_run || !restore.failed ||
           fail(call->error, STATUS_UNEXPECTED, "%zu did not take", restore.failed);
}

bool verb_restore(struct call *call)
{
    if (!call->options[OPT_DRY_RUN])
        call_asks(call, "Restore %s over the present settings%s?", call->args[0],
                  call_extent(call).installations ? ", and move the lens" : "");
    if (call->check)
        call->check->renames = true;
    if (call_awaits(call, call->args[0]))
        return call_is_job_check(call);
    struct snapshot file;
    bool ok = call_load_snapshot(call, call->args[0], &file) && check_file(call, &file) &&
              (call_is_job_check(call) || run(call, &file));
    snapshot_free(&file);
    return ok;
}
