/* The handset's buttons, and what each does on a model. Any of them works by its key, whether or
 * not the model's own handset has it. */
#ifndef DILA_UI_WIDGETS_BUTTONS_H
#define DILA_UI_WIDGETS_BUTTONS_H

#include "catalog/model.h"

enum { BUTTONS = 35 };

struct face {
    const char *label, *verb, *name, *value;
    const char *command;
};

/* It shows the first of its faces that the model has. */
struct button {
    const char *name;
    struct face faces[4];
};

extern const struct button buttons[BUTTONS];

/* What the buttons do on one model. Starts zeroed. */
struct faces {
    struct phrase model;
    bool resolved;
    const struct face *of[BUTTONS]; /* NULL for what it lacks */
};

/* Does nothing if they are this model's already. */
void faces_resolve(struct faces *faces, const struct identity *identity);
const struct face *faces_named(const struct faces *faces, const char *name);
/* Whether a button does just that. */
bool faces_have(const struct faces *faces, const char *command);

#endif
