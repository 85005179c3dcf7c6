#include "job/selftest.h"

#include "job/access.h"

struct selftest {
    struct job *job;
    outcome_fn *report;
    void *owner;
};

enum { VALUES_MAX = 64 };

static bool is_tested(const struct setting *setting, const struct identity *identity)
{
    return setting->readable && setting->writable && !setting_has(setting, TRAIT_UNTESTED) &&
           (setting->type == TYPE_CHOICE || setting->type == TYPE_NUMBER) &&
           setting_is_offered(setting, identity);
}

static void skip(const struct selftest *test, const char *name, const char *why)
{
    test->report(test->owner, &(struct outcome){name, VERDICT_SKIP, why, 0});
}

static bool belongs_to_the_mode(const struct item *item, const struct value *value,
                                const struct identity *identity)
{
    const char *mode = place_selection(&item->place, setting_named("picture-mode"));
    const char *profiles = mode && setting_is(item->setting, "color-profile")
                               ? profiles_of_mode(identity, mode)
                               : NULL;
    return !profiles || has_word(profiles, value_text(value, identity).text);
}

/* False only if the test has to stop. */
static bool try_value(const struct selftest *test, const struct item *item,
                      const struct value *value)
{
    struct job *job = test->job;
    const struct identity *identity = &job->projector->identity;
    struct phrase name = phrase_of("%s %s", value->row->name, value_text(value, identity).text);
    if (!belongs_to_the_mode(item, value, identity)) {
        skip(test, name.text, "it belongs to another picture mode");
        return true;
    }
    job->progress->work = phrase_of("testing %s", name.text);
    usec start = loop_now(job->projector->loop);
    enum place_result result = place_write(job, &item->place, value, INTENT_TENTATIVE);
    if (result != PLACE_LOST)
        test->report(test->owner, &(struct outcome){
                                      name.text, result == PLACE_DONE ? VERDICT_PASS : VERDICT_FAIL,
                                      job->error->text, loop_now(job->projector->loop) - start});
    return result != PLACE_LOST;
}

/* A number is tried at the ends and the middle of its usual range, or else one up. */
static size_t list_values(const struct value *original, const struct identity *identity,
                          struct value values[VALUES_MAX])
{
    const struct setting *row = original->row;
    size_t count = 0;
    int number, low, high;
    if (value_number(original, &number)) {
        bool ranged = value_range(row, &low, &high);
        const int numbers[] = {ranged ? low : number + 1, high, (low + high) / 2};
        for (; count < (ranged ? COUNT_OF(numbers) : 1); count++)
            values[count] = value_of_number(row, numbers[count]);
    }
    for (const struct choice *choice = NULL;
         count < VALUES_MAX && (choice = choice_after(row, identity, choice));)
        values[count++] = value_of_choice(row, choice);
    return count;
}

/* The value in use comes last, when writing it proves something. */
static bool try_values(const struct selftest *test, const struct item *item)
{
    struct value values[VALUES_MAX];
    size_t count = list_values(&item->value, &test->job->projector->identity, values);
    for (int last = 0; last < 2; last++)
        for (size_t i = 0; i < count; i++)
            if (value_equal(&values[i], &item->value) == last && !try_value(test, item, &values[i]))
                return false;
    return job_revert(test->job, NULL) == PLACE_DONE;
}

/* Some settings work only on a custom bank, so they are tried on the first. */
static enum place_result go_to_custom_bank(struct job *job, struct item *item)
{
    const struct setting *selector = item->setting->selector;
    const char *bank =
        setting_has(item->setting, TRAIT_CUSTOM) ? place_selection(&item->place, selector) : NULL;
    for (const struct choice *choice = NULL;
         bank && !choice_enables(bank) &&
         (choice = choice_after(projector_row(job->projector, selector), &job->projector->identity,
                                choice));) {
        if (choice_enables(choice->name)) {
            struct place request = place_outer(&item->place, item->place.depth - 1);
            place_add(&request, selector, choice->name);
            return place_read_one(job, &request, item, HOW_SURELY);
        }
    }
    return PLACE_DONE;
}

static bool test_setting(const struct selftest *test, const struct setting *setting)
{
    struct job *job = test->job;
    struct item item = {setting};
    const struct setting *row;
    enum place_result result = place_read_one(job, &(struct place){0}, &item, HOW_UNNAMED);
    if (result == PLACE_DONE && !item.installation_unknown)
        result = go_to_custom_bank(job, &item);
    if (result == PLACE_LOST)
        return false;
    if (item.installation_unknown)
        error_set(job->error, STATUS_SILENT, "the installation mode is not told");
    else if (result == PLACE_DONE &&
             write_row(job->projector, setting, HOW_SURELY, &row, job->error) == READ_VALUE)
        return try_values(test, &item);
    skip(test, setting->name, phrase_of("it could not be put back: %.100s", job->error->text).text);
    return true;
}

bool selftest_run(struct job *job, outcome_fn *report, void *owner)
{
    const struct selftest test = {job, report, owner};
    const struct identity *identity = &job->projector->identity;
    *job->progress = (struct progress){0};
    for (const struct setting *setting = NULL; (setting = setting_after(setting));)
        progress_plan(job->progress, is_tested(setting, identity), loop_now(job->projector->loop));
    for (const struct setting *setting = NULL; (setting = setting_after(setting));) {
        if (!is_tested(setting, identity))
            continue;
        if (!test_setting(&test, setting))
            return false;
        progress_step(job->progress);
    }
    return true;
}
