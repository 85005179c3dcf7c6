/* The verbs that only the full screen has. They work in key maps and in the console. */
#ifndef DILA_UI_ACTIONS_H
#define DILA_UI_ACTIONS_H

#include "ui/ui.h"

struct action_call {
    struct ui *ui;
    const char *argument; /* NULL if there is none */
    size_t choice;        /* its place among the action's words */
    char *const *words;
    size_t count;
    struct error *error;
};

struct action {
    const char *name;
    /* The words that it takes; "NAME" or "FILE" for one of any kind, "..." for any number; in
     * brackets if it can do without. */
    const char *takes;
    const char *help;
    bool (*run)(const struct action_call *call);
};

extern const struct action actions[];
extern const size_t action_count;

const struct action *action_find(const char *typed);
/* Checks the arguments, and runs the action if `running`. */
bool action_call(struct ui *ui, const struct action *action, char *const *words, size_t count,
                 bool running, struct error *error);
/* The words that an action takes, space-separated; empty if it has no fixed ones. */
struct phrase action_words(const struct action *action);

#endif
