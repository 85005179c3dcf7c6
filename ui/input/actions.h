/* The verbs that only the full screen has: their names and words. They work in key maps and in the
 * console. ui/perform.c carries them out. */
#ifndef DILA_UI_INPUT_ACTIONS_H
#define DILA_UI_INPUT_ACTIONS_H

#include "base/error.h"
#include "base/text.h"

enum action_id {
    ACTION_PANEL,
    ACTION_CURSOR,
    ACTION_CHANGE,
    ACTION_OPEN,
    ACTION_SELECT,
    ACTION_BUTTON,
    ACTION_JOG,
    ACTION_COARSE,
    ACTION_MEMORY,
    ACTION_TARGET,
    ACTION_LIVE,
    ACTION_MEASURE_WITH,
    ACTION_BLANK,
    ACTION_THEME,
    ACTION_RECORD,
    ACTION_RECORD_EXPECT,
    ACTION_REPLAY,
    ACTION_FIND,
    ACTION_CONSOLE,
    ACTION_KEYS,
    ACTION_PASSWORD,
    ACTION_CANCEL,
    ACTION_REDRAW,
    ACTION_QUIT,
    ACTIONS
};

struct action {
    const char *name;
    /* The words that it takes; a word in capitals for one of any kind, "..." for any number; in
     * brackets if it can do without. */
    const char *takes;
    const char *help;
};

extern const struct action actions[ACTIONS];

/* The names that the layers above define, each with a space after it. */
struct vocabulary {
    const char *panels, *buttons;
};

/* It borrows the words that it was made of. */
struct action_call {
    enum action_id id;
    struct phrase argument; /* the first word, spelled right if it is one of a list; or empty */
    size_t choice;          /* its place in that list */
    char *const *words;
    size_t count;
};

const struct action *action_find(const char *typed);
/* `words` are those after the action's name. */
bool action_parse(const struct action *action, char *const *words, size_t count,
                  const struct vocabulary *vocabulary, struct action_call *call,
                  struct error *error);
/* Adds the words that an action takes, space-separated; none if it has no fixed ones. */
void action_words(const struct action *action, const struct vocabulary *vocabulary,
                  struct text *words);

#endif
