/* The state of the full screen. Only the files of this folder see it; those below get a view. */
#ifndef DILA_UI_STATE_H
#define DILA_UI_STATE_H

#include "command/connection.h"
#include "ui/input/recorder.h"
#include "ui/overlays/overlay.h"
#include "ui/panels/panel.h"
#include "ui/widgets/bars.h"
#include "ui/widgets/handset.h"
#include "ui/work/jog.h"

struct ui {
    struct loop *loop;
    struct task *task;
    const char *options[OPTIONS];
    const struct config *config;
    struct theme theme;
    struct keymap keymap;
    struct vocabulary vocabulary;

    struct connection connection;
    struct context context;
    struct poller poller;
    struct queue queue;
    struct live live;
    struct jog jog;
    struct recorder recorder;
    char *measuring_options[OPTIONS]; /* those that were set here; the context borrows them */
    bool running;                     /* false on the start screen */

    size_t panel;
    struct cursor cursors[PANELS];
    void *panel_states[PANELS];
    struct overlay *overlay; /* the topmost, or NULL */
    struct handset handset;
    struct plot_target target;
    struct message message;
    struct needs needs;
    bool coarse, blank, quitting, asked_password;
    bool finishes_queue; /* it was quit by its key, so what was typed before that is still sent */

    struct {
        struct text text;
        bool has_results, has_warnings;
    } output; /* of the running command */
    struct text live_news;
    struct {
        struct task *task;
        bool due;
    } recovery; /* the look for a job that died */
    struct {
        struct task *asker;
        struct overlay *dialog;
        struct phrase *answer;
    } line; /* that a task waits for */
    struct {
        struct overlay *list;
        struct task *search;
        bool searching;
    } start;
};

void ui_init(struct ui *ui, struct loop *loop, const char *const *options,
             const struct config *config);
void ui_release(struct ui *ui);

struct view ui_view(struct ui *ui);
/* The call for the panel on show, with its rows. The caller frees `rows`. */
struct panel_call ui_panel_call(struct ui *ui, const struct view *view,
                                struct ui_requests *requests);
/* What the buttons do on the model that is connected now. */
const struct faces *ui_faces(struct ui *ui);
void ui_tell(struct ui *ui, enum tone tone, const char *format, ...) PRINTF_LIKE(3, 4);

void ui_open(struct ui *ui, struct overlay *overlay);
/* Wherever in the stack it is. Takes NULL. */
void ui_close(struct ui *ui, struct overlay *overlay);
void ui_ask_password(struct ui *ui);

#endif
