/* Remembers which unverified settings a projector does not answer, so that a snapshot does not wait
 * for each of them every time. That may save time, and may never cost a value: see "What dila
 * remembers" in docs/protocol.md. */
#include "projector/inside.h"

#include "format/own/cache.h"
#include "format/textfile.h"
#include "projector/unit.h"

#include <stdlib.h>
#include <string.h>

/* Older releases stored lower states, which do not say in which picture mode a silence was met. */
enum { STATE_LEAST = 256 };
enum { WITNESSES = 2 }; /* runs, or jobs of this run, that must agree */

/* For this very projector and firmware, so that no other, and no simulator, speaks for it. Empty
 * while the firmware is not known. */
static struct phrase cache_key(const struct projector *projector)
{
    const struct setting *setting = setting_named("firmware");
    const struct value *firmware = &projector_reading(projector, setting)->value;
    if (!firmware->row && projector_can_read(projector, setting))
        return (struct phrase){""};
    return phrase_of("unanswered %s %s %s", projector->identity.code, unit_key(projector).text,
                     phrase_of_bytes(firmware->data.data, firmware->data.length).text);
}

/* What the projector last told of it; it is asked again if that has become doubtful. */
static struct phrase told(struct projector *projector, const char *name)
{
    const struct setting *setting = setting_named(name);
    const struct reading *reading = projector_reading(projector, setting);
    if (projector_can_read(projector, setting) && reading->certainty != VALUE_CONFIRMED &&
        !record_of(projector, setting)->silences)
        projector_read(projector, setting, HOW_ONCE, &(struct value){0}, &(struct error){0});
    return phrase_of_bytes(reading->value.data.data, reading->value.data.length);
}

/* What is silent in one picture mode, with one kind of signal or under a preset may answer in
 * another. */
static unsigned state_in_use(struct projector *projector, const struct setting *setting)
{
    struct phrase state = told(projector, "picture-mode");
    state = phrase_of("%s %s ", state.text, told(projector, "hdr").text);
    while ((setting = setting_selector(setting, &projector->identity))) {
        const struct value *value = &projector_reading(projector, setting)->value;
        const struct phrase name =
            value->row ? value_text(value, &projector->identity) : (struct phrase){""};
        state = phrase_of("%s%d", state.text,
                          choice_enables(name.text) || strcmp(name.text, "import") == 0);
    }
    return STATE_LEAST +
           (unsigned)strtoul(phrase_of_digest(state.text, strlen(state.text), 7).text, NULL, 16);
}

static struct silence *find(const struct unanswered *all, const struct setting *setting,
                            unsigned state)
{
    for (size_t i = 0; i < all->count; i++)
        if (all->items[i].setting == setting && all->items[i].state == state)
            return &all->items[i];
    return NULL;
}

static struct silence *find_or_add(struct unanswered *all, const struct setting *setting,
                                   unsigned state)
{
    struct silence *silence = find(all, setting, state);
    if (!silence) {
        all->items = grow(all->items, all->count, sizeof *silence);
        silence = &all->items[all->count++];
        *silence = (struct silence){setting, state};
    }
    return silence;
}

static struct unanswered *loaded(struct projector *projector)
{
    struct unanswered *all = &projector->knowledge->unanswered;
    if (all->loaded || projector->simulated || !*cache_key(projector).text)
        return all;
    char *text = cache_read(cache_key(projector).text);
    struct lines lines = lines_of(text);
    for (char *line; (line = lines_next(&lines));) {
        const char *name = line_word(&line);
        unsigned number = (unsigned)strtoul(line_word(&line), NULL, 10);
        const struct setting *setting = setting_named(name);
        if (setting && number >= STATE_LEAST)
            find_or_add(all, setting, number)->earlier_runs = (unsigned)strtoul(line, NULL, 10);
        else if (!setting)
            all->turn = number;
    }
    free(text);
    all->loaded = true;
    return all;
}

/* The one to ask again in the next run: the next of those that this run passed over. */
static size_t next_turn(const struct unanswered *all)
{
    for (size_t step = 1; step <= all->count; step++)
        if (all->items[(all->turn + step) % all->count].passed_over)
            return (all->turn + step) % all->count;
    return 0;
}

static void save(struct projector *projector)
{
    const struct unanswered *all = &projector->knowledge->unanswered;
    struct text text = {0};
    text_printf(&text, "turn %zu\n", next_turn(all));
    for (const struct silence *silence = all->items;
         all->count && silence < all->items + all->count; silence++)
        if (silence->earlier_runs || silence->jobs)
            text_printf(&text, "%s %u %u\n", silence->setting->name, silence->state,
                        LESSER(silence->earlier_runs + (silence->jobs > 0), WITNESSES));
    if (all->loaded)
        cache_write(cache_key(projector).text, text.data);
    text_free(&text);
}

static bool is_agreed(const struct silence *silence)
{
    return silence->earlier_runs + silence->jobs >= WITNESSES;
}

enum memory unanswered_recall(struct projector *projector, const struct setting *setting)
{
    struct unanswered *all = loaded(projector);
    struct silence *silence =
        all->count ? find(all, setting, state_in_use(projector, setting)) : NULL;
    if (!silence || !(silence->in_this_job || is_agreed(silence)))
        return MEMORY_NONE;
    if (silence->in_this_job)
        return MEMORY_SILENT;
    silence->passed_over = all->one_was_asked || (size_t)(silence - all->items) < all->turn;
    if (silence->passed_over)
        return MEMORY_SILENT;
    all->turn = (size_t)(silence - all->items);
    all->one_was_asked = true;
    return MEMORY_ASK_AGAIN;
}

void unanswered_add(struct projector *projector, const struct setting *setting)
{
    if (!setting->is_selector && !projector->knowledge->picture_is_mute &&
        projector_is(projector, "signal", "ok"))
        find_or_add(loaded(projector), setting, state_in_use(projector, setting))->in_this_job =
            true;
}

void unanswered_disprove(struct projector *projector, const struct setting *setting)
{
    struct unanswered *all = loaded(projector);
    if (!all->count || !find(all, setting, state_in_use(projector, setting)))
        return;
    all->count = 0;
    projector->memory_voided++;
    save(projector);
}

void projector_save_unanswered(struct projector *projector, bool went_well)
{
    struct unanswered *all = &projector->knowledge->unanswered;
    struct value signal;
    struct error ignored;
    bool news = false;
    for (size_t i = 0; i < all->count; i++)
        news = news || all->items[i].in_this_job;
    bool counts = news && went_well &&
                  projector_read(projector, setting_named("signal"), HOW_ONCE, &signal, &ignored) ==
                      READ_VALUE &&
                  value_is(&signal, &projector->identity, "ok");
    for (size_t i = 0; i < all->count; i++) {
        all->items[i].jobs += counts && all->items[i].in_this_job;
        all->items[i].in_this_job = false;
    }
    if (counts || all->one_was_asked || next_turn(all))
        save(projector);
}

void projector_forget_unanswered(struct projector *projector)
{
    projector->knowledge->unanswered.count = 0;
    cache_forget_all();
}
