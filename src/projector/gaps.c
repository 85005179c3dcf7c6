/* Remembers which unverified settings a model and firmware never answer, so that a snapshot does
 * not wait for each of them every time. */
#include "projector/inside.h"

#include "format/cache.h"
#include "format/textfile.h"

#include <stdlib.h>
#include <string.h>

static struct phrase cache_key(const struct projector *projector)
{
    return phrase_of("gaps %s", projector->identity.code);
}

/* A word, or empty while it is not known. */
static struct phrase firmware_of(const struct projector *projector)
{
    const struct setting *setting = setting_named("firmware");
    const struct record *record = record_of(projector, setting);
    struct phrase word = {""};
    if (!record->reading.value.row)
        return phrase_of("%s", projector_can_read(projector, setting) ? "" : "none");
    for (size_t i = 0; i < LESSER(record->reading.value.data.length, 12); i++)
        word = phrase_of("%s%02X", word.text, record->reading.value.data.data[i]);
    return word;
}

/* What is silent under a preset or in SDR may answer on a custom bank or in an HDR mode. */
static unsigned state_in_use(const struct projector *projector, const struct setting *setting)
{
    unsigned custom = 0, hdr = 0;
    while ((setting = setting_selector(setting, &projector->identity))) {
        const struct value *value = &projector_reading(projector, setting)->value;
        struct phrase name =
            value->row ? value_text(value, &projector->identity) : (struct phrase){""};
        if (setting_is(setting, "picture-mode"))
            hdr = strstr(name.text, "hdr") || strstr(name.text, "hlg") || strstr(name.text, "pq");
        else
            custom = custom * 2 + (choice_enables(name.text) || strcmp(name.text, "import") == 0);
    }
    return 1U << (custom % 8 * 2 + hdr);
}

static struct gap *find(const struct knowledge *knowledge, const char *firmware,
                        const struct setting *setting)
{
    for (size_t i = 0; i < knowledge->gap_count; i++)
        if (knowledge->gaps[i].setting == setting &&
            strcmp(knowledge->gaps[i].firmware, firmware) == 0)
            return &knowledge->gaps[i];
    return NULL;
}

static void add(struct knowledge *knowledge, const char *firmware, const struct setting *setting,
                unsigned states)
{
    struct gap *gap = find(knowledge, firmware, setting);
    if (!gap) {
        knowledge->gaps = grow(knowledge->gaps, knowledge->gap_count, sizeof *gap);
        gap = &knowledge->gaps[knowledge->gap_count++];
        gap->setting = setting;
        snprintf(gap->firmware, sizeof gap->firmware, "%.31s", firmware);
    }
    gap->states |= states;
}

static struct knowledge *loaded(struct projector *projector)
{
    struct knowledge *knowledge = projector->knowledge;
    if (knowledge->gaps_loaded)
        return knowledge;
    char *text = cache_read(cache_key(projector).text);
    struct lines lines = lines_of(text);
    for (char *line; (line = lines_next(&lines));) {
        const char *firmware = line_word(&line);
        const struct setting *setting = setting_named(line_word(&line));
        if (setting)
            add(knowledge, firmware, setting, (unsigned)strtoul(line, NULL, 16));
    }
    free(text);
    knowledge->gaps_loaded = true;
    return knowledge;
}

static void save(struct projector *projector)
{
    struct knowledge *knowledge = projector->knowledge;
    struct text text = {0};
    for (size_t i = 0; i < knowledge->gap_count; i++) {
        const struct gap *gap = &knowledge->gaps[i];
        if (gap->states)
            text_printf(&text, "%s %s %X\n", gap->firmware, gap->setting->name, gap->states);
    }
    cache_write(cache_key(projector).text, text_string(&text));
    text_free(&text);
    knowledge->gaps_unsaved = false;
}

bool gaps_include(struct projector *projector, const struct setting *setting)
{
    const struct gap *gap = find(loaded(projector), firmware_of(projector).text, setting);
    return gap && gap->states & state_in_use(projector, setting);
}

void gaps_add(struct projector *projector, const struct setting *setting)
{
    struct phrase firmware = firmware_of(projector);
    if (!*firmware.text || projector->knowledge->picture_is_mute ||
        !projector_is(projector, "signal", "ok"))
        return;
    add(loaded(projector), firmware.text, setting, state_in_use(projector, setting));
    projector->knowledge->gaps_unsaved = true;
}

void gaps_remove(struct projector *projector, const struct setting *setting)
{
    struct knowledge *knowledge = loaded(projector);
    bool removed = false;
    for (size_t i = 0; i < knowledge->gap_count; i++) {
        struct gap *gap = &knowledge->gaps[i];
        removed = removed || (gap->setting == setting && gap->states);
        if (gap->setting == setting)
            gap->states = 0;
    }
    if (removed && !knowledge->gaps_unsaved)
        save(projector);
}

static void drop(struct knowledge *knowledge)
{
    knowledge->gap_count = 0;
    knowledge->gaps_loaded = knowledge->gaps_unsaved = false;
}

void projector_save_gaps(struct projector *projector)
{
    struct value signal;
    struct error ignored;
    if (!projector->knowledge->gaps_unsaved)
        return;
    if (projector_read(projector, setting_named("signal"), HOW_ONCE, &signal, &ignored) ==
            READ_VALUE &&
        value_is(&signal, &projector->identity, "ok"))
        save(projector);
    else
        drop(projector->knowledge);
}

void projector_forget_gaps(struct projector *projector)
{
    drop(projector->knowledge);
    cache_forget_all();
}
