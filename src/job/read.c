/* Reading at a place. */
#include "job/account.h"
#include "job/guard.h"

#include <stdlib.h>
#include <string.h>

/* A proof is as good as new for this long, if nothing was sent since. */
#define PROOF_LIFE MS(20)

enum { ATTEMPTS = 12, READS_BETWEEN_CHECKS = 16 };

/* One selector, as it was found or selected. */
struct sighting {
    const struct setting *selector;
    struct place outer;
    enum { SELECTOR_TOLD, SELECTOR_UNTOLD, SELECTOR_SILENT } state;
    struct value value;
    struct phrase why;
    uint64_t since;
    bool outer_known, from_account;
    bool as_it_is;
    bool relied_on; /* something under it has been asked for */
};

/* One attempt to read some items. */
struct view {
    struct job *job;
    const struct place *request;
    unsigned how;
    bool trusts_accounts; /* what the job has read is not read again */
    bool only_looks;      /* nothing is selected, and nothing is booked */
    bool leaves_items;    /* an item that is a selector is read without being brought home */
    struct sighting seen[16];
    size_t count;
    bool moved;
};

bool place_may_have_slipped(const struct job *job, usec start)
{
    const struct projector *projector = job->projector;
    return loop_now(projector->loop) - start >
           SECONDS(2) + 8 * session_status(projector->session)->round_trip;
}

static enum place_result fail_restless(struct job *job)
{
    error_set(
        job->error, STATUS_UNEXPECTED,
        "a picture mode, installation mode or bank keeps changing; is another controller at work?");
    return PLACE_LOST;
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

static struct phrase why_unread(const struct job *job, const struct setting *setting)
{
    const struct projector *projector = job->projector;
    if (setting_support(setting, &projector->identity, ACCESS_READ) == UNSUPPORTED)
        return phrase_of("this model does not have it");
    if (projector_awaits_firmware(projector, setting))
        return phrase_of("it needs firmware %s", projector_awaits_firmware(projector, setting));
    return phrase_of("no answer%s",
                     projector_can_read(projector, setting) ? "" : "; unverified on this model");
}

/* Nobody named it, it is unverified, and the selector that it stands under is not answered. */
static bool is_pointless(const struct view *view, const struct setting *setting)
{
    const struct projector *projector = view->job->projector;
    const struct setting *selector = setting_selector(setting, &projector->identity);
    if (!(view->how & HOW_UNNAMED) || projector_can_read(projector, setting) || !selector ||
        setting_has(selector, TRAIT_INSTALLATION))
        return false;
    for (size_t i = 0; i < view->count; i++)
        if (view->seen[i].selector == selector)
            return view->seen[i].state == SELECTOR_UNTOLD;
    return false;
}

static enum read_result ask_selector(struct view *view, const struct setting *selector,
                                     struct value *value)
{
    struct job *job = view->job;
    size_t at = 0;
    while (at + 1 < COUNT_OF(job->untold) && job->untold[at] && job->untold[at] != selector)
        at++;
    if (job->untold[at] && job->untold[at] == selector)
        return READ_ABSENT;
    unsigned how = place_selection(view->request, selector) ? HOW_SURELY : view->how & HOW_UNNAMED;
    enum read_result result = projector_read(job->projector, selector, how, value, job->error);
    if (result == READ_ABSENT && !projector_tells(job->projector, selector))
        job->untold[at] = selector;
    return result;
}

/* Brings a selector that was just read to what the request, or else the job's own start, wants. */
static enum place_result select_requested(struct view *view, struct sighting *seen)
{
    struct job *job = view->job;
    const char *text = place_selection(view->request, seen->selector);
    if (view->only_looks || !seen->outer_known)
        return PLACE_DONE;
    struct account *account = account_find(job, &seen->outer, seen->selector);
    struct value wanted = seen->value;
    if (account && !seen->as_it_is && (job->holds_places || account->intent != INTENT_FINAL))
        wanted = account->intent == INTENT_TENTATIVE ? account->sent : account->home;
    if (text &&
        !spelling_parse(seen->value.row, &job->projector->identity, text, &wanted, job->error))
        return PLACE_REFUSED;
    if (!seen->outer.depth)
        account_note(job, &seen->outer, &seen->value);
    if (value_equal(&wanted, &seen->value))
        return PLACE_DONE;
    if (setting_has(seen->selector, TRAIT_INSTALLATION) && !job->may_move_lens) {
        const struct identity *identity = &job->projector->identity;
        const struct phrase its = value_text(&wanted, identity);
        error_set(job->error, STATUS_UNEXPECTED, LEFT_IN_INSTALLATION, its.text,
                  value_text(&seen->value, identity).text, its.text);
        return PLACE_REFUSED;
    }
    seen->value = wanted;
    return place_write(job, &seen->outer, &wanted, INTENT_VISIT);
}

static enum place_result look_at(struct view *view, struct sighting *seen)
{
    struct job *job = view->job;
    const struct setting *selector = seen->selector;
    const struct account *account = seen->outer.depth && seen->outer_known && view->trusts_accounts
                                        ? account_find(job, &seen->outer, selector)
                                        : NULL;
    if (account && account_is_sure(account) && account->intent == INTENT_FINAL &&
        !place_equal(&account->place, &seen->outer) && !place_selection(view->request, selector)) {
        seen->value = account->value; /* it is in a bank that has been read from another mode */
        seen->from_account = true;
        return PLACE_DONE;
    }
    enum read_result result =
        is_pointless(view, selector) ? READ_ABSENT : ask_selector(view, selector, &seen->value);
    if (result == READ_LOST || place_prove(job, &(struct place){0}, 0) == PLACE_LOST)
        return PLACE_LOST;
    if (result == READ_VALUE)
        return select_requested(view, seen);
    seen->state = projector_tells(job->projector, selector) ? SELECTOR_SILENT : SELECTOR_UNTOLD;
    seen->why = why_unread(job, selector);
    if (!place_selection(view->request, selector))
        return PLACE_DONE;
    error_set(job->error, STATUS_SILENT, "%s cannot be read: %s", selector->name, seen->why.text);
    return PLACE_REFUSED;
}

/* `item` holds the place of `selector` so far. */
static enum place_result sight(struct view *view, const struct setting *selector,
                               const struct item *item, struct sighting **found)
{
    for (*found = view->seen; *found < view->seen + view->count; ++*found)
        if ((*found)->selector == selector)
            return PLACE_DONE;
    struct sighting *seen = *found;
    *seen = (struct sighting){selector, item->place, .outer_known = !item->unknown_selector,
                              .as_it_is =
                                  view->leaves_items && item->setting && selector == item->setting};
    view->count++; /* the catalogue has fewer selectors than there is room for */
    enum place_result result = look_at(view, seen);
    for (size_t i = 0; seen->state == SELECTOR_TOLD && !seen->from_account && i < view->count; i++)
        view->seen[i].relied_on |= setting_depends_on(selector, view->seen[i].selector);
    seen->since = seen->from_account ? UINT64_MAX : view->job->projector->changes;
    return result;
}

static enum place_result locate(struct view *view, struct item *item)
{
    const struct identity *identity = &view->job->projector->identity;
    const struct setting *chain[PLACE_DEPTH];
    size_t depth = place_selectors(item->setting, identity, chain);
    *item = (struct item){.setting = item->setting};
    for (size_t i = 0; i < depth; i++) {
        struct sighting *seen;
        enum place_result result = sight(view, chain[i], item, &seen);
        if (result != PLACE_DONE)
            return result;
        if (seen->state == SELECTOR_TOLD)
            place_add_value(&item->place, &seen->value, identity);
        else if (seen->state == SELECTOR_SILENT && !item->unknown_selector)
            item->unknown_selector = chain[i];
    }
    return PLACE_DONE;
}

static enum place_result ask_item(struct view *view, struct item *item)
{
    struct job *job = view->job;
    struct error obstacle;
    if (setting_is_gamma_table(item->setting) &&
        !place_has_tables(&item->place, &job->projector->identity, &obstacle)) {
        item->why = phrase_of("%.200s", obstacle.text);
        return PLACE_DONE;
    }
    enum read_result result =
        is_pointless(view, item->setting)
            ? READ_ABSENT
            : projector_read(job->projector, item->setting, view->how, &item->value, job->error);
    if (result == READ_VALUE && value_has_shape(&item->value))
        item->state = ITEM_READ;
    else
        item->why = result == READ_VALUE ? phrase_of("the answer makes no sense")
                                         : why_unread(job, item->setting);
    return result == READ_LOST ? PLACE_LOST : PLACE_DONE;
}

static enum place_result read_item(struct view *view, struct item *item)
{
    struct job *job = view->job;
    struct sighting *seen;
    enum place_result result = locate(view, item);
    if (result != PLACE_DONE)
        return result;
    job->progress->work =
        phrase_of("reading %s%s", place_prefix(&item->place).text, item->setting->name);
    const struct account *account =
        item->unknown_selector ? NULL : account_find(job, &item->place, item->setting);
    if (setting_selects(item->setting, &job->projector->identity)) {
        if ((result = sight(view, item->setting, item, &seen)) != PLACE_DONE)
            return result;
        item->state = seen->state != SELECTOR_TOLD ? ITEM_UNREAD
                      : seen->from_account         ? ITEM_KNOWN
                                                   : ITEM_READ;
        item->value = seen->value;
        item->why = seen->why;
    } else if (view->trusts_accounts && account && account_is_sure(account)) {
        item->state = ITEM_KNOWN;
        item->value = account->value;
    } else {
        result = ask_item(view, item);
    }
    /* What can only be unread needs no proof. */
    bool relies = item->state == ITEM_READ ||
                  (item->state == ITEM_UNREAD && projector_can_read(job->projector, item->setting));
    for (size_t i = 0; relies && i < view->count; i++)
        view->seen[i].relied_on |= setting_depends_on(item->setting, view->seen[i].selector);
    return result;
}

enum place_result place_prove(struct job *job, const struct place *place, uint64_t since)
{
    enum proof proof =
        guard_prove(job->projector, place, (struct moment){job->takeovers, since}, job->error);
    return proof == PROOF_HOLDS ? PLACE_DONE : proof == PROOF_MOVED ? PLACE_REFUSED : PLACE_LOST;
}

/* With NULL, it proves only that the projector is the same. */
static enum place_result check_again(struct view *view, const struct sighting *seen)
{
    struct place step = {0};
    if (seen && seen->relied_on && seen->state == SELECTOR_TOLD)
        place_add_value(&step, &seen->value, &view->job->projector->identity);
    else if (seen && seen->relied_on && seen->state == SELECTOR_SILENT)
        place_add(&step, seen->selector, "");
    enum place_result result = place_prove(view->job, &step, seen ? seen->since : 0);
    view->moved = view->moved || result == PLACE_REFUSED;
    return result == PLACE_LOST ? PLACE_LOST : PLACE_DONE;
}

/* The outermost selector of a setting, which may be the setting itself; or NULL. */
static const struct setting *root_of(const struct setting *setting, const struct identity *identity)
{
    const struct setting *chain[PLACE_DEPTH];
    return place_selectors(setting, identity, chain) ? chain[0]
           : setting_selects(setting, identity)      ? setting
                                                     : NULL;
}

/* Reads the items under `root`. Its proofs come often, since it could change and change back. */
static enum place_result read_once(struct view *view, const struct setting *root,
                                   struct item *items, size_t count)
{
    struct job *job = view->job;
    enum place_result result = PLACE_DONE;
    size_t proved = 0, reads = 0, redone_to = 0;
    for (size_t i = 0; i < count && result == PLACE_DONE && !view->moved; i++) {
        const bool selecting = items[i].setting->is_selector;
        if (root_of(items[i].setting, &job->projector->identity) != root)
            continue;
        usec start = loop_now(job->projector->loop);
        result = read_item(view, &items[i]);
        if (i >= redone_to)
            progress_step(job->progress);
        if (!root || result != PLACE_DONE)
            continue;
        bool stalled = !selecting && i >= redone_to && items[i].state == ITEM_READ &&
                       place_may_have_slipped(job, start);
        reads += items[i].state == ITEM_READ;
        if (!stalled && reads < READS_BETWEEN_CHECKS)
            continue;
        result = check_again(view, &view->seen[0]);
        reads = 0;
        if (stalled) {
            redone_to = i + 1;
            i = proved - 1;
        } else {
            proved = i + 1;
        }
    }
    for (size_t i = view->count; i-- && result == PLACE_DONE && !view->moved;)
        result = check_again(view, &view->seen[i]);
    return result == PLACE_DONE && !root ? check_again(view, NULL) : result;
}

static void book(struct view *view, const struct setting *root, const struct item *items,
                 size_t count)
{
    for (size_t i = 0; i < view->count; i++) {
        const struct sighting *seen = &view->seen[i];
        if (seen->state == SELECTOR_TOLD && seen->outer_known && !seen->from_account)
            account_note(view->job, &seen->outer, &seen->value);
    }
    for (const struct item *item = items; item < items + count; item++)
        if (item->state == ITEM_READ && !item->unknown_selector &&
            root_of(item->setting, &view->job->projector->identity) == root)
            account_note(view->job, &item->place, &item->value);
}

static enum place_result read_under(const struct view *plan, const struct setting *root,
                                    struct item *items, size_t count)
{
    struct job *job = plan->job;
    for (unsigned attempt = 0; attempt < ATTEMPTS; attempt++) {
        struct view view = *plan;
        size_t done = job->progress->done;
        view.trusts_accounts = plan->trusts_accounts && attempt < 2;
        enum place_result result = read_once(&view, root, items, count);
        if (result == PLACE_DONE && !view.moved && !view.only_looks)
            book(&view, root, items, count);
        if (result != PLACE_DONE || !view.moved)
            return result;
        progress_plan(job->progress, job->progress->done - done, loop_now(job->projector->loop));
    }
    return fail_restless(job);
}

static enum place_result read_all(const struct view *plan, struct item *items, size_t count)
{
    const struct identity *identity = &plan->job->projector->identity;
    const struct setting *roots[COUNT_OF(plan->seen)];
    size_t root_count = 0;
    enum place_result result = PLACE_DONE;
    for (size_t i = 0; i < count && result == PLACE_DONE; i++) {
        size_t at = 0;
        roots[root_count] = root_of(items[i].setting, identity);
        while (roots[at] != roots[root_count])
            at++;
        if (at == root_count)
            result = read_under(plan, roots[root_count++], items, count);
    }
    return result;
}

enum place_result place_read(struct job *job, const struct place *request, struct item *items,
                             size_t count, unsigned how)
{
    return read_all(&(struct view){job, request, how, .trusts_accounts = true}, items, count);
}

enum place_result place_read_afresh(struct job *job, const struct place *request,
                                    struct item *items, size_t count)
{
    return read_all(&(struct view){job, request, .leaves_items = true}, items, count);
}

static enum place_result read_alone(const struct view *plan, struct item *item)
{
    struct job *job = plan->job;
    const struct progress before = *job->progress;
    enum place_result result = read_all(plan, item, 1);
    job->progress->work = before.work;
    job->progress->done = before.done;
    job->progress->total = before.total;
    if (result != PLACE_DONE || (item->state != ITEM_UNREAD && !item->unknown_selector))
        return result;
    if (item->state == ITEM_UNREAD)
        error_set(job->error, STATUS_SILENT, "%s", item->why.text);
    else
        error_set(job->error, STATUS_SILENT, "%s cannot be read, so it is not known where %s is",
                  item->unknown_selector->name, item->setting->name);
    return PLACE_REFUSED;
}

void place_note_proved(struct job *job, const struct place *place)
{
    job->proved = *place;
    job->proved_until = loop_now(job->projector->loop) + PROOF_LIFE;
}

enum place_result place_read_one(struct job *job, const struct place *request, struct item *item,
                                 unsigned how)
{
    enum place_result result =
        read_alone(&(struct view){job, request, how, .leaves_items = true}, item);
    if (result == PLACE_DONE)
        place_note_proved(job, &item->place);
    return result;
}

enum place_result place_peek(struct job *job, struct item *item)
{
    return read_alone(&(struct view){job, &(struct place){0}, .only_looks = true}, item);
}

enum place_result place_enter(struct job *job, const struct place *place)
{
    if (loop_now(job->projector->loop) < job->proved_until && place_equal(&job->proved, place))
        return PLACE_DONE;
    for (unsigned attempt = 0; attempt < ATTEMPTS; attempt++) {
        struct view view = {job, place};
        enum place_result result = PLACE_DONE;
        for (size_t i = 0; i < place->depth && result == PLACE_DONE; i++) {
            struct sighting *seen;
            result = sight(&view, place->steps[i].setting,
                           &(struct item){.place = place_outer(place, i)}, &seen);
        }
        if (result != PLACE_DONE || place->depth == 1) /* whose one selector was read last */
            return result;
        struct place outermost = place_outer(place, 1);
        if ((result = place_prove(job, &outermost, UINT64_MAX)) != PLACE_REFUSED)
            return result;
    }
    return fail_restless(job);
}
