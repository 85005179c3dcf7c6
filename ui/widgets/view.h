/* What widgets, panels and overlays see. They change nothing in it. What a frame needs goes into
 * `needs`, and what they want done goes into a struct ui_requests. */
#ifndef DILA_UI_WIDGETS_VIEW_H
#define DILA_UI_WIDGETS_VIEW_H

#include "projector/poller.h"
#include "projector/traffic.h"
#include "ui/input/keymap.h"
#include "ui/terminal/canvas.h"
#include "ui/work/live.h"
#include "ui/work/queue.h"

enum { SPOTS_MAX = 256 };

/* Where a click runs a command. */
struct spot {
    struct canvas area;
    char command[64];
};

/* Gathered while a frame is drawn. */
struct needs {
    struct wanted shown;
    struct wanted probes; /* unverified, and would be on show if they answered */
    bool traffic;         /* a new frame on the wire changes the picture */
    struct spot spots[SPOTS_MAX];
    size_t spot_count;
    int caret_row, caret_column;
    usec repaint_at;
};

/* What gamma curves are plotted against. */
struct plot_target {
    struct curve curve;
    enum input_level level;
    struct phrase name;
};

struct view {
    const struct projector *projector;
    const struct identity *identity;
    const struct queue *queue; /* for values on their way */
    const struct keymap *keymap;
    const char *scope; /* of the keys in force */
    bool coarse;
    usec now;
    const struct traffic_log *traffic;
    const struct plot_target *target;
    const struct measuring *measuring;
    const struct live *live;
    const struct progress *progress;
    const char *news; /* what the running command or the live meter has said */
    struct needs *needs;
};

void view_add_spot(const struct view *view, struct canvas area, const char *format, ...)
    PRINTF_LIKE(3, 4);
void view_repaint_at(const struct view *view, usec when);
void view_put_caret(const struct view *view, struct canvas canvas, int row, int column);
/* The key that runs `command` here, or 0. */
int view_key_for(const struct view *view, const char *command);

#endif
