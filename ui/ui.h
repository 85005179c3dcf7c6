/* The state of the full screen, which all of its parts share. */
#ifndef DILA_UI_UI_H
#define DILA_UI_UI_H

#include "command/connection.h"
#include "format/curve.h"
#include "projector/poller.h"
#include "ui/canvas.h"
#include "ui/keymap.h"
#include "ui/queue.h"
#include "ui/recorder.h"

enum { PANELS = 8, BUTTONS_MAX = 32, SPOTS_MAX = 256 };

enum tone { TONE_PLAIN, TONE_GOOD, TONE_BAD };

/* Where a click runs a command. */
struct spot {
    struct canvas area;
    char command[64];
};

struct cursor {
    char row[48]; /* by name, since rows come and go as the model becomes known */
    int scroll;
};

struct ui {
    struct loop *loop;
    struct task *task;
    const char *options[OPTIONS];
    const struct config *config;
    struct theme theme;
    struct keymap keymap;

    struct connection connection;
    struct context context;
    struct poller poller;
    struct queue queue;
    struct recorder recorder;
    bool running; /* false on the start screen */

    size_t panel;
    struct cursor cursors[PANELS];
    struct overlay *overlay; /* the topmost, or NULL */
    bool coarse, blank, quitting, asked_password;
    bool unhurried; /* it was quit by its key, so what was typed before that is still sent */
    struct {
        struct text text;
        bool has_results;
    } output; /* of the running command */

    struct {
        char text[640];
        enum tone tone;
    } message;

    struct handset {
        struct phrase resolved_for;            /* the model code */
        const struct face *faces[BUTTONS_MAX]; /* NULL for a button that the model lacks */
        const struct button *lit;
        enum tone tone; /* plain until it is acked */
        usec until;
    } handset;

    struct jog {
        const struct direction *direction;
        usec last;
        unsigned repeats;
    } jog;

    struct {
        struct curve curve;
        struct phrase name;
    } target; /* what the Gamma panel plots against */

    struct {
        size_t anchor; /* the newest line shown, or 0 to follow */
        bool without_polls;
    } log;

    /* Gathered while a frame is drawn. */
    struct wanted wanted; /* on show */
    struct wanted probes; /* unverified, and would be on show if they answered */
    struct spot spots[SPOTS_MAX];
    size_t spot_count;
    int caret_row, caret_column;
    usec repaint_at;
};

void ui_tell(struct ui *ui, enum tone tone, const char *format, ...) PRINTF_LIKE(3, 4);
void ui_add_spot(struct ui *ui, struct canvas area, const char *format, ...) PRINTF_LIKE(3, 4);
void ui_repaint_at(struct ui *ui, usec when);

#endif
