/* What a row is on this model, and what changing or opening it does. */
#include "ui/panels/row.h"

#include "ui/dispatch.h"
#include "ui/label.h"
#include "ui/overlays/overlay.h"

#include <string.h>

static bool is_choice_key(const struct key *key, const char *name, const struct identity *identity)
{
    size_t length = strlen(name);
    return starts_with(key->name, name) && key->name[length] == '-' && !key_is_jog(key) &&
           !ends_with(key->name, "-adjust") && key_support(key, identity) == SUPPORTED;
}

static bool by_keys(const struct identity *identity, struct row *row)
{
    const struct key *single = key_on_model(identity, row->name);
    const struct key *plus = key_for(identity, row->name, "plus");
    row->kind = ROW_JOG;
    if (plus) {
        snprintf(row->detail, sizeof row->detail, "%s",
                 key_support(plus, identity) == SUPPORTED ? "by handset key" : "unverified key");
        return true;
    }
    row->kind = ROW_KEYS;
    for (size_t i = 0; i < catalog_key_count; i++)
        if (is_choice_key(&catalog_keys[i], row->name, identity))
            return true;
    row->kind = ROW_COMMAND;
    snprintf(row->command, sizeof row->command, "press %.30s", row->name);
    return single && key_support(single, identity) == SUPPORTED;
}

static bool resolve(struct ui *ui, const char *name, bool doubtful_too, struct row *row)
{
    const struct projector *projector = ui->context.projector;
    const struct setting *setting = doubtful_too ? setting_find(name, NULL) : setting_named(name);
    enum support support = setting ? setting_presence(setting, &projector->identity) : UNSUPPORTED;
    *row = (struct row){.kind = ROW_SETTING, .setting = setting};
    snprintf(row->name, sizeof row->name, "%s", setting ? setting->name : name);
    snprintf(row->label, sizeof row->label, "%.31s", label_of(row->name).text);
    if (support == SUPPORTED ||
        (support == UNVERIFIED && (doubtful_too || projector_can_read(projector, setting))))
        return true;
    if (support == UNVERIFIED)
        wanted_add(&ui->probes, setting);
    return by_keys(&projector->identity, row);
}

bool row_named(struct ui *ui, const char *name, struct row *row)
{
    return resolve(ui, name, true, row);
}

bool row_resolve(struct ui *ui, const char *name, struct row *row)
{
    return resolve(ui, name, false, row);
}

bool row_is_selectable(const struct row *row)
{
    return row->kind != ROW_GAP && row->kind != ROW_HEADING;
}

struct phrase row_id(const struct row *row)
{
    return phrase_of("%s%s", row->name, *row->twin ? "+" : "");
}

/* True if the row would do nothing as things stand, and the way on has been offered. */
static bool offer_custom_bank(struct ui *ui, const struct row *row)
{
    const struct projector *projector = ui->context.projector;
    if (!row->setting || !setting_has(row->setting, TRAIT_CUSTOM))
        return false;
    const struct setting *selector = row->setting->selector;
    const struct value *now = label_value(ui, selector).value;
    if (!now || choice_enables(value_text(now, &projector->identity).text))
        return false;
    for (const struct choice *choice = NULL;
         (choice = choice_after(now->row, &projector->identity, choice));) {
        if (choice_enables(choice->name)) {
            question_open(ui,
                          phrase_of("%s needs a custom %s. Switch to %s?", row->label,
                                    selector->name, label_of(choice->name).text)
                              .text,
                          answer_by_command,
                          phrase_of("set %s %s", selector->name, choice->name).text);
            return true;
        }
    }
    return false;
}

static struct value next_choice(struct ui *ui, struct value value, int sign)
{
    const struct identity *identity = &ui->context.projector->identity;
    const struct reading *mode =
        projector_reading(ui->context.projector, setting_named("picture-mode"));
    for (size_t tries = value.row->choice_count; tries--;) {
        value = value_neighbour(&value, identity, sign);
        if (mode->certainty != VALUE_CONFIRMED || value_fits_mode(&value, &mode->value, identity))
            break;
    }
    return value;
}

static void change_setting(struct ui *ui, const struct setting *setting, int sign)
{
    const struct identity *identity = &ui->context.projector->identity;
    struct shown shown = label_value(ui, setting);
    int number, low, high, by = sign;
    bool ranged = value_range(setting, &low, &high);
    if (setting->type == TYPE_NUMBER && ui->coarse)
        by *= high - low > 100 ? 10 : 5;
    /* Counting on from a value that may be out of date could jump, so then the projector is asked.
     */
    if (!shown.value || shown.style == STYLE_FAINT || !queue_is_calm(&ui->queue, setting)) {
        dispatchf(ui, "step %s %d", setting->name, by);
    } else if (value_number(shown.value, &number)) {
        /* A step stops at the end of the usual range. A typed number may go beyond it. */
        int next =
            ranged ? clamp(number + by, LESSER(low, number), GREATER(high, number)) : number + by;
        if (next != number)
            dispatchf(ui, "set %s %d", setting->name, next);
    } else {
        struct value next = next_choice(ui, *shown.value, sign);
        dispatchf(ui, "set %s %s", setting->name, value_text(&next, identity).text);
    }
}

void row_change(struct ui *ui, const struct row *row, int sign)
{
    const struct setting *setting = row->setting;
    if (row->kind == ROW_COMMAND ||
        (row->kind == ROW_SETTING &&
         (!setting->writable || setting->type == TYPE_NAME || setting->type == TYPE_TABLE)) ||
        offer_custom_bank(ui, row))
        return;
    if (row->kind == ROW_KEYS ||
        (row->kind == ROW_SETTING &&
         (setting_has(setting, TRAIT_ASK) || (!projector_can_read(ui->context.projector, setting) &&
                                              !label_value(ui, setting).value)))) {
        row_open(ui, row);
        return;
    }
    const char *const names[] = {row->name, row->twin};
    for (size_t i = 0; i < COUNT_OF(names) && *names[i]; i++) {
        if (row->kind == ROW_JOG)
            dispatchf(ui, "press %s-%s", names[i], sign > 0 ? "plus" : "minus");
        else
            change_setting(ui, setting_named(names[i]), sign);
    }
}

static void open_choices(struct ui *ui, const struct row *row)
{
    const struct identity *identity = &ui->context.projector->identity;
    const struct setting *in_use = projector_row(ui->context.projector, row->setting);
    const struct reading *mode =
        projector_reading(ui->context.projector, setting_named("picture-mode"));
    const struct value *now = label_value(ui, row->setting).value;
    struct picker *picker = picker_open(ui, row->label, answer_by_command);
    for (const struct choice *choice = NULL; (choice = choice_after(in_use, identity, choice));) {
        struct value value = value_of_choice(in_use, choice);
        bool current = now && value_equal(now, &value);
        bool fits =
            mode->certainty != VALUE_CONFIRMED || value_fits_mode(&value, &mode->value, identity);
        picker_add(picker, label_of(choice->name).text,
                   current ? "in use"
                   : fits  ? ""
                           : "of another mode",
                   phrase_of("set %s %s", row->name, choice->name).text, current);
    }
}

static void open_keys(struct ui *ui, const struct row *row)
{
    struct picker *picker = picker_open(ui, row->label, answer_by_command);
    for (const struct key *key = catalog_keys; key < catalog_keys + catalog_key_count; key++)
        if (is_choice_key(key, row->name, &ui->context.projector->identity))
            picker_add(picker, label_of(key->name + strlen(row->name) + 1).text, "by handset key",
                       phrase_of("press %s", key->name).text, false);
}

/* `data` is the names to set, space-separated. */
static void set_typed(struct ui *ui, const char *data, const char *answer)
{
    for (const char *at = data; *(at += strspn(at, " ")); at += strcspn(at, " "))
        dispatch_with(ui, phrase_of("set %.*s", (int)strcspn(at, " "), at).text, answer);
}

static void open_entry(struct ui *ui, const struct row *row)
{
    const struct value *now = label_value(ui, row->setting).value;
    struct phrase prompt =
        phrase_of(row->setting->type == TYPE_NAME ? "%s (up to 10 characters)" : "%s", row->label);
    int low, high;
    if (value_range(row->setting, &low, &high))
        prompt = phrase_of("%s (usually %d to %d)", row->label, low, high);
    entry_open(ui, prompt.text, now ? value_text(now, &ui->context.projector->identity).text : "",
               set_typed, phrase_of("%s %s", row->name, row->twin).text);
}

static void open_setting(struct ui *ui, const struct row *row)
{
    const struct setting *setting = row->setting;
    if (!setting->writable)
        dispatchf(ui, "get %s", row->name);
    else if (setting->type == TYPE_CHOICE)
        open_choices(ui, row);
    else if (setting->type == TYPE_MOTOR || setting->type == TYPE_ACTION)
        dispatchf(ui, setting->type == TYPE_MOTOR ? "lens step %s" : "set %s", row->name);
    else if (setting_is_gamma_table(setting))
        curve_editor_open(ui);
    else if (setting->type == TYPE_TABLE)
        grid_editor_open(ui, setting);
    else
        open_entry(ui, row);
}

void row_open(struct ui *ui, const struct row *row)
{
    if (row->kind == ROW_COMMAND)
        dispatch_typed(ui, row->command);
    else if (row->kind == ROW_KEYS)
        open_keys(ui, row);
    else if (row->kind == ROW_JOG)
        ui_tell(ui, TONE_PLAIN, "this model takes no number for %s: change it step by step",
                row->name);
    else if (!offer_custom_bank(ui, row))
        open_setting(ui, row);
}
