/* selftest. */
#include "command/capture.h"
#include "command/change.h"
#include "command/tally.h"
#include "projector/walk.h"
#include "projector/write.h"

#include <stdlib.h>

static bool is_harmless(const struct setting *setting)
{
    return setting->readable && setting->writable && !setting_has(setting, TRAIT_UNTESTED) &&
           (setting->type == TYPE_CHOICE || setting->type == TYPE_NUMBER);
}

static void skip(struct call *call, const char *name, const char *why)
{
    tally_add(call->context, &(struct outcome){name, VERDICT_SKIP, why, 0});
}

/* False only if the test has to stop. */
static bool try_value(struct call *call, const struct value *value)
{
    struct projector *projector = call->projector;
    struct phrase name =
        phrase_of("%s %s", value->row->name, value_text(value, call->identity).text);
    struct value mode;
    if (setting_is(value->row, "color-profile") &&
        projector_recall(projector, setting_named("picture-mode"), &mode, call->error) &&
        !value_fits_mode(value, &mode, call->identity)) {
        skip(call, name.text, "it belongs to another picture mode");
        return true;
    }
    call->context->progress = phrase_of("testing %s", name.text);
    usec start = loop_now(projector->loop);
    bool took = write_value(projector, value, call->error) &&
                (projector_reading(projector, value->row)->certainty == VALUE_CONFIRMED ||
                 fail(call->error, STATUS_SILENT, "it was acked, but could not be read back"));
    if (!took && projector_gave_up(projector, call->error))
        return false;
    tally_add(call->context,
              &(struct outcome){name.text, took ? VERDICT_PASS : VERDICT_FAIL, call->error->text,
                                loop_now(projector->loop) - start});
    return true;
}

/* A number is tried at the ends and the middle of its usual range, or else one up. */
static bool try_values(struct call *call, const struct value *original)
{
    const struct setting *row = original->row;
    int number, low, high;
    if (value_number(original, &number)) {
        bool ranged = value_range(row, &low, &high);
        const int numbers[] = {ranged ? low : number + 1, high, (low + high) / 2};
        for (size_t i = 0; i < (ranged ? COUNT_OF(numbers) : 1); i++) {
            struct value value = value_of_number(row, numbers[i]);
            if (!try_value(call, &value))
                return false;
        }
    }
    for (const struct choice *choice = NULL;
         (choice = choice_after(row, call->identity, choice));) {
        struct value value = value_of_choice(row, choice);
        if (!try_value(call, &value))
            return false;
    }
    return true;
}

static bool test_in_place(struct call *call, const struct setting *setting)
{
    struct projector *projector = call->projector;
    struct value original;
    struct error trouble;
    if (!capture_value(call, setting, &original, call->error) ||
        !write_row(projector, setting, HOW_BRIEFLY, call->error)) {
        if (projector_gave_up(projector, call->error))
            return false;
        skip(call, setting->name,
             phrase_of("it could not be put back: %.100s", call->error->text).text);
        return true;
    }
    bool ok = try_values(call, &original);
    task_shield(projector->loop);
    bool back = write_value(projector, &original, &trouble);
    task_unshield(projector->loop);
    return back ? ok
                : fail(call->error, trouble.status, "%s could not be put back to %s: %s",
                       setting->name, value_text(&original, call->identity).text, trouble.text);
}

/* Some settings work only on a custom bank, so they are tried on the first. */
static bool test_setting(struct call *call, const struct setting *setting)
{
    struct walk walk = {.projector = call->projector};
    struct place place = {0};
    struct value now;
    const struct setting *selector = setting_named(setting->selector);
    if (setting_has(setting, TRAIT_CUSTOM) &&
        projector_read(call->projector, setting, HOW_BRIEFLY, &now, call->error) &&
        projector_recall(call->projector, selector, &now, call->error) &&
        !choice_enables(value_text(&now, call->identity).text))
        for (const struct choice *choice = NULL;
             !place.depth && (choice = choice_after(now.row, call->identity, choice));)
            if (choice_enables(choice->name))
                place_add(&place, selector, choice->name);
    bool ok = walk_to(&walk, &place, call->error);
    if (ok)
        ok = test_in_place(call, setting);
    else if ((ok = !projector_gave_up(call->projector, call->error)))
        skip(call, setting->name, "no custom bank could be selected");
    return walk_home(&walk, ok, call->error);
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
    if (call_is_check(call, NEEDS_MODEL))
        return true;

    struct snapshot before = {0};
    char *backup = change_is_allowed(call) && capture_present(call, &before)
                       ? capture_backup(call, "selftest", &before)
                       : NULL;
    snapshot_free(&before);
    if (!backup)
        return false;
    struct tally tally;
    bool ok = true;
    tally_begin(&tally, call, true);
    say(call->context, "%s; the state before is in %s", identity_text(call->identity).text, backup);
    free(backup);
    for (const struct setting *setting = NULL; ok && (setting = setting_after(setting));)
        if (is_harmless(setting) && setting_presence(setting, call->identity) != UNSUPPORTED)
            ok = test_setting(call, setting);
    return tally_end(call, "selftest", ok);
}
