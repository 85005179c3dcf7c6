#include "command/capture.h"

#include "format/store.h"
#include "projector/walk.h"

#include <stdlib.h>
#include <string.h>

bool capture_gamma_ready(struct projector *projector, struct error *error)
{
    const struct identity *identity = &projector->identity;
    struct value value;
    /* Where the values are not known, there is no telling, and the projector has to judge. */
    if (projector_recall(projector, setting_named("gamma"), &value, error)) {
        const struct choice *bank = value_choice(&value, identity);
        if (bank && !choice_is_custom(bank->name))
            return fail(error, STATUS_UNEXPECTED,
                        "gamma is %s, and tables need a custom bank: \"set gamma custom-1\"",
                        bank->name);
    } else if (projector_gave_up(projector, error)) {
        return false;
    }
    if (!identity_is_from(identity, "x5000"))
        return true;
    if (!projector_recall(projector, setting_named("gamma-value"), &value, error))
        return !projector_gave_up(projector, error);
    return value_is(&value, identity, "import") ||
           fail(error, STATUS_UNEXPECTED,
                "gamma-value is %s, and tables need import mode: \"set gamma-value import\"",
                value_text(&value, identity).text);
}

bool capture_value(struct call *call, const struct setting *setting, struct value *value,
                   struct error *error)
{
    struct projector *projector = call->projector;
    if (setting_support(setting, call->identity, ACCESS_READ) == UNSUPPORTED)
        return fail(error, STATUS_UNSUPPORTED, "this model does not have it");
    if (setting_is_gamma_table(setting) && !capture_gamma_ready(projector, error))
        return false;
    /* What should answer gets a second chance: a byte lost on the wire must not cost a value. */
    bool read = false;
    for (int tries = projector_can_read(projector, setting) ? 2 : 1; tries && !read; tries--) {
        read = projector_read(projector, setting, HOW_BRIEFLY, value, error);
        if (!read && projector_gave_up(projector, error))
            return false;
    }
    if (!read)
        return fail(error, STATUS_SILENT, "no answer%s",
                    projector_can_read(projector, setting) ? "" : "; unverified on this model");
    return value_has_shape(value) || fail(error, STATUS_UNEXPECTED, "the answer makes no sense");
}

/* Everything that `under` selects, or with NULL everything at all. */
static bool capture_section(struct call *call, struct snapshot *snapshot, const struct place *place,
                            const struct setting *under)
{
    for (const struct setting *setting = NULL; (setting = setting_after(setting));) {
        if (!setting_is_saved(setting) ||
            setting_presence(setting, call->identity) == UNSUPPORTED ||
            (under && !setting_depends_on(setting, under)))
            continue;
        /* Tables belong to banks, which have sections of their own. */
        if (under && setting_is(under, "picture-mode") && setting->type == TYPE_TABLE)
            continue;
        call->context->progress =
            phrase_of("reading %s%s%s (%zu so far)", place_text(place).text,
                      place->depth ? ": " : "", setting->name, snapshot_count(snapshot, false));
        struct value value;
        struct entry entry = {.setting = setting,
                              .unread = !capture_value(call, setting, &value, call->error)};
        if (entry.unread && projector_gave_up(call->projector, call->error))
            return false;
        entry.text =
            entry.unread ? duplicate(call->error->text) : spelling_of(&value, call->identity);
        snapshot_add(snapshot, place, &entry);
        free(entry.text);
    }
    return true;
}

bool capture_present(struct call *call, struct snapshot *snapshot)
{
    struct value firmware;
    snapshot_init(snapshot, call->identity);
    if (!projector_require_on(call->projector, call->error))
        return false;
    if (projector_read(call->projector, setting_named("firmware"), HOW_BRIEFLY, &firmware,
                       call->error))
        snapshot->firmware = value_text(&firmware, call->identity);
    return capture_section(call, snapshot, &(struct place){0}, NULL);
}

/* Visits each value of `selector` that is a store of its own. */
static bool capture_each(struct call *call, struct snapshot *snapshot,
                         const struct setting *selector)
{
    const struct entry *now = section_entry(&snapshot->sections[0], selector);
    const struct setting *row = projector_row(call->projector, selector);
    struct walk walk = {.projector = call->projector};
    struct place above;
    if (!now || now->unread) /* there would be no way back */
        return true;
    const struct phrase in_use = phrase_of("%s", now->text);
    bool ok = place_in_use(call->projector, selector, &above, call->error);
    for (const struct choice *choice = NULL;
         ok && (choice = choice_after(row, call->identity, choice));) {
        if (strcmp(choice->name, in_use.text) == 0 ||
            (setting_has(selector, TRAIT_BANK) && !choice_is_custom(choice->name)))
            continue;
        struct place place = above;
        place_add(&place, selector, choice->name);
        call->context->progress = phrase_of("going to %s", place_text(&place).text);
        if (walk_to(&walk, &place, call->error))
            ok = capture_section(call, snapshot, &place, selector);
        else if ((ok = !projector_gave_up(call->projector, call->error)))
            snapshot_add(
                snapshot, &place,
                &(struct entry){selector, (char[]){"it could not be selected"}, .unread = true});
    }
    return walk_home(&walk, ok, call->error);
}

static bool has_dependents(const struct snapshot *snapshot, const struct setting *selector)
{
    const struct section *present = &snapshot->sections[0];
    for (size_t i = 0; i < present->count; i++)
        if (setting_depends_on(present->entries[i].setting, selector) &&
            (!present->entries[i].unread ||
             setting_presence(present->entries[i].setting, &snapshot->identity) == SUPPORTED))
            return true;
    return false;
}

bool capture_elsewhere(struct call *call, struct snapshot *snapshot)
{
    for (const struct setting *selector = NULL; (selector = setting_after(selector));)
        if ((setting_is(selector, "picture-mode") || setting_has(selector, TRAIT_BANK)) &&
            has_dependents(snapshot, selector) && !capture_each(call, snapshot, selector))
            return false;
    return true;
}

bool capture_in_place(struct call *call, struct snapshot *snapshot, const struct value *value,
                      bool *added)
{
    const struct setting *setting = setting_first_row(value->row);
    struct place place;
    if (!place_in_use(call->projector, setting, &place, call->error))
        return false;
    const struct section *present = &snapshot->sections[0];
    const struct entry *kept = section_entry(present, setting);
    bool has_it = kept && !kept->unread;
    for (size_t i = 0; has_it && i < place.depth; i++) {
        kept = section_entry(present, place.steps[i].setting);
        has_it = kept && strcmp(kept->text, place.steps[i].text) == 0;
    }
    *added = !has_it;
    if (*added) {
        struct entry entry = {.setting = setting, .text = spelling_of(value, call->identity)};
        snapshot_add(snapshot, &place, &entry);
        free(entry.text);
    }
    return true;
}

bool capture_save(struct call *call, const struct snapshot *snapshot, const char *path)
{
    struct text text = {0};
    snapshot_write(snapshot, &text);
    bool saved = context_write(call->context, path, &text, call->error);
    text_free(&text);
    return saved;
}

char *capture_backup(struct call *call, const char *stem, const struct snapshot *snapshot)
{
    char *path = store_dated_path(phrase_of("before-%s", stem).text, "dila", call->error);
    if (path && capture_save(call, snapshot, path))
        return path;
    error_prefix(call->error, "nothing was changed, because no backup could be made: ");
    free(path);
    return NULL;
}

char *capture_tables(struct call *call, const char *stem, const struct value *tables, size_t count)
{
    struct snapshot snapshot;
    bool ok = true, added;
    snapshot_init(&snapshot, call->identity);
    for (size_t i = 0; ok && i < count; i++)
        ok = capture_in_place(call, &snapshot, &tables[i], &added);
    char *path = ok ? capture_backup(call, stem, &snapshot) : NULL;
    snapshot_free(&snapshot);
    return path;
}

bool capture_load(struct call *call, const char *path, struct snapshot *snapshot)
{
    *snapshot = (struct snapshot){0};
    char *text = context_read(call->context, path, call->error);
    bool loaded = text && snapshot_parse(text, path, snapshot, call->error);
    free(text);
    return loaded;
}
