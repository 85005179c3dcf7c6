#include "catalog/place.h"

#include <stdlib.h>
#include <string.h>

void place_add(struct place *place, const struct setting *setting, const char *text)
{
    if (place->depth == PLACE_DEPTH)
        return;
    struct selection *step = &place->steps[place->depth++];
    step->setting = setting;
    snprintf(step->text, sizeof step->text, "%s", text);
}

void place_add_value(struct place *place, const struct value *value,
                     const struct identity *identity)
{
    char *text = spelling_of(value, identity);
    place_add(place, value->row->first, text);
    free(text);
}

struct place place_outer(const struct place *place, size_t depth)
{
    struct place outer = *place;
    outer.depth = LESSER(depth, place->depth);
    return outer;
}

const char *place_selection(const struct place *place, const struct setting *selector)
{
    for (size_t i = 0; i < place->depth; i++)
        if (place->steps[i].setting == selector)
            return place->steps[i].text;
    return NULL;
}

size_t place_shared(const struct place *a, const struct place *b)
{
    size_t shared = 0;
    while (shared < a->depth && shared < b->depth &&
           a->steps[shared].setting == b->steps[shared].setting &&
           strcmp(a->steps[shared].text, b->steps[shared].text) == 0)
        shared++;
    return shared;
}

bool place_equal(const struct place *a, const struct place *b)
{
    return a->depth == b->depth && place_shared(a, b) == a->depth;
}

/* The steps from the innermost custom bank on, without the gates. */
static struct place store_of(const struct place *place)
{
    struct place store = {0};
    for (const struct selection *step = place->steps; step < place->steps + place->depth; step++) {
        if (setting_has(step->setting, TRAIT_BANK) && choice_is_custom(step->text))
            store.depth = 0;
        if (!setting_has(step->setting, TRAIT_GATE))
            store.steps[store.depth++] = *step;
    }
    return store;
}

bool place_same_store(const struct place *a, const struct place *b)
{
    struct place first = store_of(a), second = store_of(b);
    return place_equal(&first, &second);
}

struct phrase place_text(const struct place *place)
{
    struct phrase text = {""};
    for (size_t i = 0; i < place->depth; i++)
        text = phrase_of("%s%s%s %s", text.text, i ? ", " : "",
                         setting_stored_name(place->steps[i].setting), place->steps[i].text);
    return text;
}

struct phrase place_prefix(const struct place *place)
{
    return place->depth ? phrase_of("[%s] ", place_text(place).text) : (struct phrase){""};
}

bool place_has_tables(const struct place *place, const struct identity *identity,
                      struct error *error)
{
    const char *bank = place_selection(place, setting_named("gamma")),
               *value = place_selection(place, setting_named("gamma-value"));
    /* Where the values are not known, there is no telling, and the projector has to judge. */
    if (bank && !starts_with(bank, "raw:") && !choice_is_custom(bank))
        return fail(error, STATUS_UNEXPECTED,
                    "gamma is %s, and tables need a custom bank: \"set gamma custom-1\"", bank);
    return !value || !identity_is_from(identity, "x5000") || strcmp(value, "import") == 0 ||
           fail(error, STATUS_UNEXPECTED,
                "gamma-value is %s, and tables need import mode: \"set gamma-value import\"",
                value);
}

size_t place_selectors(const struct setting *setting, const struct identity *identity,
                       const struct setting *chain[PLACE_DEPTH])
{
    size_t count = 0;
    while (count < PLACE_DEPTH && (setting = setting_selector(setting, identity))) {
        for (size_t i = count++; i; i--)
            chain[i] = chain[i - 1];
        chain[0] = setting;
    }
    return count;
}
