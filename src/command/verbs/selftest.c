/* selftest. */
#include "job/selftest.h"
#include "command/tally.h"
#include "job/capture.h"

static void report(void *context, const struct outcome *outcome)
{
    tally_add(context, outcome);
}

bool verb_selftest(struct call *call)
{
    if (call->depth)
        return fail_usage(call->error, "selftest cannot be part of a script");
    if (call->options[OPT_JUNIT] && !call_will_write(call, call->options[OPT_JUNIT]))
        return false;
    if (call->check && !call->options[OPT_YES]) {
        call_asks(call, "The self-test changes the picture for some minutes, then puts everything "
                        "back. Start?");
        call->check->must_ask = true;
    }
    if (call_is_job_check(call))
        return true;
    if (!call_may_change(call))
        return false;
    struct job job = call_job(call, "selftest", JOB_CHANGING);
    struct tally tally;
    if (!job_begin(&job) || !capture_backup(&job, "selftest"))
        return job_end(&job, false);
    tally_begin(&tally, call, true);
    say(call->context, "%s; the state before is in %s", identity_text(call->identity).text,
        job.backup_path);
    return tally_end(call, "selftest", job_end(&job, selftest_run(&job, report, call->context)));
}
