/* What a row is on this model, and what changing or opening it does. */
#include "ui/widgets/row.h"

#include "catalog/key.h"
#include "catalog/rule.h"
#include "catalog/setting.h"
#include "ui/widgets/label.h"

#include <string.h>

bool row_key_is_choice(const struct key *key, const char *name, const struct identity *identity)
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
    if (plus && key_is_offered(plus, identity)) {
        snprintf(row->detail, sizeof row->detail, "%s",
                 key_support(plus, identity) == SUPPORTED ? "by handset key" : "unverified key");
        return true;
    }
    row->kind = ROW_KEYS;
    for (size_t i = 0; i < catalog_key_count; i++)
        if (row_key_is_choice(&catalog_keys[i], row->name, identity))
            return true;
    row->kind = ROW_COMMAND;
    snprintf(row->detail, sizeof row->detail, "by handset key");
    snprintf(row->command, sizeof row->command, "press %.30s", row->name);
    return single && key_support(single, identity) == SUPPORTED;
}

/* Whether the model borrows from a series that no longer has the setting, so that an old key for it
 * is unlikely to work. */
static bool is_outlived(const struct setting *setting, const struct identity *identity)
{
    const char *series = rule_value(RULE_BORROWS, "", identity);
    for (; series && setting; setting = setting_next_row(setting))
        if (setting->models & series_set(series))
            return false;
    return series != NULL;
}

static bool resolve(const struct view *view, const char *name, bool doubtful_too, struct row *row)
{
    const struct projector *projector = view->projector;
    const struct setting *setting = doubtful_too ? setting_find(name, NULL) : setting_named(name);
    enum support support = setting ? setting_presence(setting, &projector->identity) : UNSUPPORTED;
    *row = (struct row){.kind = ROW_SETTING, .setting = setting};
    snprintf(row->name, sizeof row->name, "%s", setting ? setting->name : name);
    snprintf(row->label, sizeof row->label, "%.31s",
             label_on_model(row->name, view->identity).text);
    if (setting && !doubtful_too && projector_awaits_firmware(projector, setting))
        return false;
    if (setting && !doubtful_too && !setting_is_offered(setting, view->identity))
        support = UNSUPPORTED;
    if (support == SUPPORTED ||
        (support == UNVERIFIED && (doubtful_too || projector_can_read(projector, setting))))
        return true;
    /* Where each colour has a number, the old keys for all of them at once add nothing. */
    const struct setting *white = setting_named(phrase_of("%s-white", name).text);
    if (white && !doubtful_too && projector_can_read(projector, white))
        return false;
    if (support == UNVERIFIED)
        wanted_add(&view->needs->probes, setting);
    return by_keys(view->identity, row) &&
           (doubtful_too || row->kind != ROW_JOG || !is_outlived(setting, view->identity));
}

bool row_named(const struct view *view, const char *name, struct row *row)
{
    return resolve(view, name, true, row);
}

bool row_resolve(const struct view *view, const char *name, struct row *row)
{
    return resolve(view, name, false, row);
}

bool row_is_selectable(const struct row *row)
{
    return row->kind != ROW_GAP && row->kind != ROW_HEADING;
}

struct phrase row_id(const struct row *row)
{
    return phrase_of("%s%s", row->name, *row->twin ? "+" : "");
}

/* True if the row would do nothing as things stand, and the way on has been offered. `then` is the
 * action that led here. */
static bool offer_custom_bank(const struct view *view, const struct row *row, const char *then,
                              struct ui_requests *requests)
{
    const struct projector *projector = view->projector;
    if (!row->setting || !setting_has(row->setting, TRAIT_CUSTOM))
        return false;
    const struct setting *selector = row->setting->selector;
    const struct value *now = label_value(view, selector).value;
    if (!now || choice_enables(value_text(now, &projector->identity).text))
        return false;
    for (const struct choice *choice = NULL;
         (choice = choice_after(now->row, &projector->identity, choice));) {
        if (choice_enables(choice->name)) {
            request_question(requests,
                             phrase_of("%s needs a custom %s. Switch to %s?", row->label,
                                       selector->name, label_of(choice->name).text)
                                 .text,
                             REQUEST_TYPED,
                             phrase_of("set %s %s\n%s", selector->name, choice->name, then).text);
            return true;
        }
    }
    return false;
}

static struct value next_choice(const struct view *view, struct value value, int sign)
{
    const struct identity *identity = view->identity;
    const struct reading *mode = projector_reading(view->projector, setting_named("picture-mode"));
    for (size_t tries = value.row->choice_count; tries--;) {
        value = value_neighbour(&value, identity, sign);
        if (mode->certainty != VALUE_CONFIRMED || value_fits_mode(&value, &mode->value, identity))
            break;
    }
    return value;
}

static void change_setting(const struct view *view, const struct setting *setting, int sign,
                           struct ui_requests *requests)
{
    const struct identity *identity = view->identity;
    struct shown shown = label_value(view, setting);
    int number, low, high, by = sign;
    bool ranged = value_range(setting, &low, &high);
    if (setting->type == TYPE_NUMBER && view->coarse)
        by *= high - low > 100 ? 10 : 5;
    /* Counting on from a value that may be out of date could jump, so then the projector is asked.
     */
    if (!shown.value || shown.style == STYLE_FAINT || !queue_is_calm(view->queue, setting)) {
        request_add(requests, REQUEST_KEYED, "step %s %d", setting->name, by);
    } else if (value_number(shown.value, &number)) {
        /* A step stops at the end of the usual range. A typed number may go beyond it. */
        int next =
            ranged ? clamp(number + by, LESSER(low, number), GREATER(high, number)) : number + by;
        if (next != number)
            request_add(requests, REQUEST_KEYED, "set %s %d", setting->name, next);
    } else {
        struct value next = next_choice(view, *shown.value, sign);
        request_add(requests, REQUEST_KEYED, "set %s %s", setting->name,
                    value_text(&next, identity).text);
    }
}

void row_change(const struct view *view, const struct row *row, int sign,
                struct ui_requests *requests)
{
    const struct setting *setting = row->setting;
    if (row->kind == ROW_COMMAND ||
        (row->kind == ROW_SETTING &&
         (!setting->writable || setting->type == TYPE_NAME || setting->type == TYPE_TABLE)) ||
        offer_custom_bank(view, row, sign > 0 ? "change up" : "change down", requests))
        return;
    if (row->kind == ROW_KEYS ||
        (row->kind == ROW_SETTING &&
         (setting_has(setting, TRAIT_ASK) ||
          (!projector_can_read(view->projector, setting) && !label_value(view, setting).value)))) {
        row_open(view, row, requests);
        return;
    }
    const char *const names[] = {row->name, row->twin};
    const size_t first = requests->count;
    for (size_t i = 0; i < COUNT_OF(names) && *names[i]; i++) {
        if (row->kind == ROW_JOG)
            request_add(requests, REQUEST_KEYED, "press %s-%s", names[i],
                        sign > 0 ? "plus" : "minus");
        else
            change_setting(view, setting_named(names[i]), sign, requests);
    }
    if (requests->count > first + 1)
        requests->items[first + 1].joins_previous = true;
}

static void open_choices(const struct view *view, const struct row *row,
                         struct ui_requests *requests)
{
    const struct identity *identity = view->identity;
    const struct setting *in_use = projector_row(view->projector, row->setting);
    const struct reading *mode = projector_reading(view->projector, setting_named("picture-mode"));
    const struct value *now = label_value(view, row->setting).value;
    struct menu *menu = request_menu(requests, row->label);
    for (const struct choice *choice = NULL; (choice = choice_after(in_use, identity, choice));) {
        struct value value = value_of_choice(in_use, choice);
        bool current = now && value_equal(now, &value);
        bool fits =
            mode->certainty != VALUE_CONFIRMED || value_fits_mode(&value, &mode->value, identity);
        menu_add(menu, label_of(choice->name).text,
                 current ? "in use"
                 : fits  ? ""
                         : "of another mode",
                 phrase_of("set %s %s", row->name, choice->name).text, current);
    }
}

static void open_keys(const struct view *view, const struct row *row, struct ui_requests *requests)
{
    struct menu *menu = request_menu(requests, row->label);
    for (const struct key *key = catalog_keys; key < catalog_keys + catalog_key_count; key++)
        if (row_key_is_choice(key, row->name, view->identity))
            menu_add(menu, label_of(key->name + strlen(row->name) + 1).text, "by handset key",
                     phrase_of("press %s", key->name).text, false);
}

static void open_entry(const struct view *view, const struct row *row, struct ui_requests *requests)
{
    const struct value *now = label_value(view, row->setting).value;
    struct phrase prompt =
        phrase_of(row->setting->type == TYPE_NAME ? "%s (up to 10 characters)" : "%s", row->label);
    int low, high;
    if (value_range(row->setting, &low, &high))
        prompt = phrase_of("%s (usually %d to %d)", row->label, low, high);
    request_entry(requests, prompt.text, now ? value_text(now, view->identity).text : "",
                  REQUEST_TYPED,
                  phrase_of("set %s%s%s", row->name, *row->twin ? "\nset " : "", row->twin).text);
    requests->items[requests->count - 1].longest =
        row->setting->type == TYPE_NAME ? row->setting->size : 0;
}

static void open_setting(const struct view *view, const struct row *row,
                         struct ui_requests *requests)
{
    const struct setting *setting = row->setting;
    if (!setting->writable)
        request_add(requests, REQUEST_KEYED, "get %s", row->name);
    else if (setting->type == TYPE_CHOICE)
        open_choices(view, row, requests);
    else if (setting->type == TYPE_MOTOR || setting->type == TYPE_ACTION)
        request_add(requests, REQUEST_KEYED,
                    setting->type == TYPE_MOTOR ? "lens step %s" : "set %s", row->name);
    else if (setting->type == TYPE_TABLE)
        request_add(requests, REQUEST_EDIT_TABLE, "%s", row->name);
    else
        open_entry(view, row, requests);
}

void row_open(const struct view *view, const struct row *row, struct ui_requests *requests)
{
    if (row->kind == ROW_COMMAND)
        request_add(requests, REQUEST_TYPED, "%s", row->command);
    else if (row->kind == ROW_KEYS)
        open_keys(view, row, requests);
    else if (row->kind == ROW_JOG)
        request_add(requests, REQUEST_TELL,
                    "this model takes no number for %s: change it step by step", row->name);
    else if (!offer_custom_bank(
                 view, row, *row->twin ? "open" : phrase_of("open %s", row->name).text, requests))
        open_setting(view, row, requests);
}
