/* Draws the handset, and lights a button until it is acked. */
#ifndef DILA_UI_WIDGETS_HANDSET_H
#define DILA_UI_WIDGETS_HANDSET_H

#include "ui/widgets/buttons.h"
#include "ui/widgets/view.h"

enum { HANDSET_WIDTH = 28 };

enum light { LIGHT_PRESSED, LIGHT_ACKED, LIGHT_FAILED };

/* Starts zeroed. */
struct handset {
    struct faces faces;
    struct phrase lit; /* the command of the button that is lit */
    enum light light;
    usec until;
};

void handset_light(struct handset *handset, const char *command, enum light light, usec now);
void handset_draw(const struct view *view, const struct handset *handset, struct canvas canvas);

#endif
