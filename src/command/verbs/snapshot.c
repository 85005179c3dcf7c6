/* snapshot. */
#include "command/capture.h"

#include <unistd.h>

/* With no signal much goes unread, and such a snapshot must not replace a whole one. */
static bool check_signal(struct call *call, const char *path)
{
    struct value signal;
    if (!projector_read(call->projector, setting_named("signal"), HOW_BRIEFLY, &signal,
                        call->error))
        return !projector_gave_up(call->projector, call->error);
    if (value_is(&signal, call->identity, "ok"))
        return true;
    if (access(path, F_OK) == 0 && !call->force)
        return fail(call->error, STATUS_SILENT,
                    "there is no input signal, so much cannot be read; %s is left as it was "
                    "(--force replaces it)",
                    path);
    notice(call->context, "there is no input signal, so much may be missing");
    return true;
}

bool verb_snapshot(struct call *call)
{
    const char *path = call->args[0];
    if (!call_will_save(call, path))
        return false;
    if (call_is_check(call, NEEDS_MODEL))
        return true;
    struct snapshot snapshot;
    bool ok = capture_present(call, &snapshot) && check_signal(call, path) &&
              (!call->options[OPT_ALL_MODES] || capture_elsewhere(call, &snapshot)) &&
              capture_save(call, &snapshot, path);
    if (ok && snapshot_count(&snapshot, true))
        notice(call->context, "saved %zu values in %s, which also lists %zu that could not be read",
               snapshot_count(&snapshot, false), path, snapshot_count(&snapshot, true));
    else if (ok)
        notice(call->context, "saved %zu values in %s", snapshot_count(&snapshot, false), path);
    snapshot_free(&snapshot);
    return ok;
}
