#include "ui/input/actions.h"

#include "base/base.h"
#include "base/names.h"
#include "base/portable.h"

#include <ctype.h>
#include <string.h>

enum { WORDS_MAX = 64 };

const struct action actions[ACTIONS] = {
    [ACTION_PANEL] = {"panel", "PANEL", "Show a panel"},
    [ACTION_CURSOR] = {"cursor", "up down page-up page-down first last", "Choose a row"},
    [ACTION_CHANGE] = {"change", "down up", "Change the chosen row"},
    [ACTION_OPEN] = {"open", "[NAME]", "List the values, or type one"},
    [ACTION_SELECT] = {"select", "NAME", "Choose a row by name"},
    [ACTION_BUTTON] = {"button", "NAME", "Press a handset button"},
    [ACTION_JOG] =
        {"jog",
         "shift-left shift-right shift-up shift-down zoom-wide zoom-tele focus-far focus-near",
         "Tap to step the lens, hold to run it"},
    [ACTION_COARSE] = {"coarse", "", "Switch between fine and coarse steps"},
    [ACTION_MEMORY] = {"memory", "1 2 3 4 5 6 7 8 9 10", "Recall, save or name a lens memory"},
    [ACTION_TARGET] = {"target", "[...]", "Choose the curve to plot against"},
    [ACTION_LIVE] = {"live", "[PERCENT|off]", "Read one grey again and again"},
    [ACTION_MEASURE_WITH] = {"measure-with", "...", "Set the options of measure and calibrate"},
    [ACTION_BLANK] = {"blank", "", "Darken the screen until the next key"},
    [ACTION_THEME] = {"theme", "[default dark-room mono]", "Change the theme"},
    [ACTION_RECORD] = {"record", "[FILE]", "Start or stop recording a script"},
    [ACTION_RECORD_EXPECT] = {"record-expect", "", "Record the chosen value as expected"},
    [ACTION_REPLAY] = {"replay", "", "Run the last recording"},
    [ACTION_FIND] = {"find", "", "Find any setting or key"},
    [ACTION_CONSOLE] = {"console", "[...]", "Type a command"},
    [ACTION_KEYS] = {"keys", "", "Show these keys"},
    [ACTION_PASSWORD] = {"password", "", "Type the projector's password"},
    [ACTION_CANCEL] = {"cancel", "", "Stop what is running"},
    [ACTION_REDRAW] = {"redraw", "", "Draw and read everything again"},
    [ACTION_QUIT] = {"quit", "", "Leave"},
};

const struct action *action_find(const char *typed)
{
    return NAME_LOOKUP("action", typed, actions, NULL);
}

void action_words(const struct action *action, const struct vocabulary *vocabulary,
                  struct text *words)
{
    const char *takes = action->takes + (*action->takes == '[');
    if (action == &actions[ACTION_PANEL])
        text_printf(words, "%snext previous", vocabulary->panels);
    else if (action == &actions[ACTION_BUTTON])
        text_printf(words, "%s", vocabulary->buttons);
    else if (islower((unsigned char)*takes) || isdigit((unsigned char)*takes))
        text_add(words, takes, strcspn(takes, "]"));
}

bool action_parse(const struct action *action, char *const *words, size_t count,
                  const struct vocabulary *vocabulary, struct action_call *call,
                  struct error *error)
{
    size_t least = *action->takes && *action->takes != '[',
           most = strstr(action->takes, "...") ? SIZE_MAX : *action->takes != '\0';
    *call = (struct action_call){(enum action_id)(action - actions),
                                 phrase_of("%s", count ? words[0] : ""), 0, words, count};
    if (count < least || count > most)
        return fail_usage(error, "usage: %s %s", action->name, action->takes);
    struct text list = {0};
    const char *names[WORDS_MAX], *const *name = NULL;
    size_t name_count = 0;
    action_words(action, vocabulary, &list);
    for (char *rest = list.data; rest && *rest && name_count < WORDS_MAX;)
        names[name_count++] = cut_at(&rest, " ");
    if (count && name_count &&
        (name = name_lookup(action->name, words[0], names, name_count, sizeof *names, error))) {
        call->argument = phrase_of("%s", *name);
        call->choice = (size_t)(name - names);
    }
    text_free(&list);
    return name || !count || !name_count;
}
