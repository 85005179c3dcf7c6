/* snapshot. */
#include "command/verb.h"
#include "format/store.h"
#include "format/textfile.h"
#include "format/user/script.h"
#include "job/capture.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static bool is_plain_file(const char *path)
{
    struct stat about;
    return strcmp(path, "-") != 0 && stat(path, &about) == 0 && S_ISREG(about.st_mode);
}

/* With no signal much goes unread, and such a snapshot must not replace a whole one. */
static bool check_signal(struct call *call, const struct snapshot *snapshot, const char *path)
{
    const struct entry *mode = section_entry(&snapshot->sections[0], setting_named("picture-mode"));
    if (!projector_is(call->projector, "signal", "none") || (mode && !mode->unread))
        return true;
    if (is_plain_file(path) && !call->force)
        return fail(call->error, STATUS_SILENT,
                    "there is no input signal, so much cannot be read; %s is left as it was "
                    "(--force replaces it)",
                    path);
    notice(call->context, "there is no input signal, so much may be missing");
    return true;
}

/* How many values of `older` the new snapshot lists as unread, or has no section for. */
static size_t count_new_holes(const struct snapshot *older, const struct snapshot *newer)
{
    size_t holes = 0;
    for (const struct section *old = older->sections; old < older->sections + older->count; old++) {
        for (size_t i = 0; i < old->count; i++) {
            const struct setting *setting = old->entries[i].setting;
            const struct entry *entry =
                section_entry(snapshot_section(newer, &old->place), setting);
            struct place place;
            snapshot_locate(older, old, setting, &place);
            holes += !old->entries[i].unread &&
                     (entry ? entry->unread : !snapshot_find(newer, &place, setting));
        }
    }
    return holes;
}

static bool keep_fuller_file(struct call *call, const struct snapshot *snapshot, const char *path)
{
    struct snapshot older = {0};
    struct error ignored;
    char *text = is_plain_file(path) ? textfile_read(path, &ignored) : NULL;
    size_t holes = text && snapshot_parse(text, path, &older, &ignored)
                       ? count_new_holes(&older, snapshot)
                       : 0;
    snapshot_free(&older);
    free(text);
    char *kept = holes ? store_keep_older(path, call->error) : NULL;
    if (kept)
        caution(call->context,
                "%zu value%s of the older file %s not in the new one, so that is kept as %s", holes,
                holes > 1 ? "s" : "", holes > 1 ? "are" : "is", kept);
    bool ok = !holes || kept;
    free(kept);
    return ok;
}

static bool save(struct call *call, const struct snapshot *snapshot, const char *path)
{
    struct text text = {0};
    snapshot_write(snapshot, &text);
    bool saved = check_signal(call, snapshot, path) && keep_fuller_file(call, snapshot, path) &&
                 context_write(call->context, path, &text, call->error);
    text_free(&text);
    if (saved && snapshot_count(snapshot, true))
        notice(call->context, "saved %zu values in %s, which also lists %zu that could not be read",
               snapshot_count(snapshot, false), path, snapshot_count(snapshot, true));
    else if (saved)
        notice(call->context, "saved %zu values in %s", snapshot_count(snapshot, false), path);
    return saved;
}

static void tell_of_installations(struct call *call, const struct snapshot *snapshot)
{
    const struct extent extent = call_extent(call);
    const bool has_modes = identity_has_installation_modes(call->identity);
    const struct entry *in_use = section_entry(snapshot->sections, setting_named("lens-memory"));
    if (has_modes && in_use && in_use->unread)
        caution(call->context,
                "the projector does not tell its installation mode, so the file cannot say whose "
                "mask and convergence were in use; restore writes them only with --force");
    if (extent.installations && has_modes)
        notice(call->context, LENS_IS_NOT_SAVED);
    else if (extent.installations)
        notice(call->context, "this model has no installation modes; a lens memory holds only a "
                              "position, which cannot be read");
    else if (extent.all_modes && has_modes)
        notice(call->context, "the other installation modes are left out, with their masks; "
                              "--installations moves the lens to each");
}

bool verb_snapshot(struct call *call)
{
    const char *path = call->args[0];
    const struct extent extent = call_extent(call);
    if (extent.installations)
        call_asks(call, "Move the lens through every installation mode?");
    if (!call_will_save(call, path))
        return false;
    if (call_is_job_check(call))
        return true;
    struct snapshot snapshot = {0};
    struct job job = call_job(
        call, "snapshot", extent.all_modes || extent.installations ? JOB_CHANGING : JOB_READING);
    /* Saved before the way home, which may fail: what was read is right all the same. */
    bool ok = job_begin(&job) && capture(&job, &snapshot, extent) && save(call, &snapshot, path);
    if (ok)
        tell_of_installations(call, &snapshot);
    text_clear(&call->context->report_offer);
    if (ok && extent.installations && strcmp(path, "-") != 0) {
        text_printf(&call->context->report_offer, "report ");
        script_quote(&call->context->report_offer, path);
    }
    snapshot_free(&snapshot);
    return job_end(&job, ok);
}
