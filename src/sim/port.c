/* The simulator's end of a link: the greeting, the time limits, and the faults. */
#include "sim/behaviour.h"
#include "sim/replay.h"

#include "base/extensions.h"
#include "base/portable.h"
#include "link/link.h"
#include "protocol/frame.h"
#include "protocol/greeting.h"
#include "sim/weather.h"

#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#define FRAME_GAP MS(50)
#define LAN_SILENCE SECONDS(5)
#define OUTAGE SECONDS(2)

struct port {
    struct sim *sim;
    struct link link;
    uint8_t input[1024];
    size_t at, length;
    size_t commands;
    bool closed;
};

static bool next_byte(struct port *port, usec wait, uint8_t *byte)
{
    struct loop *loop = port->sim->loop;
    usec deadline = wait == NEVER ? NEVER : loop_now(loop) + wait;
    while (port->at == port->length) {
        if (!task_wait_io(loop, port->link.fd, IO_READ, deadline)) {
            port->closed = port->closed || task_cancelled(loop);
            return false;
        }
        ssize_t count = link_read(&port->link, port->input, sizeof port->input);
        if (count < 0) {
            port->closed = true;
            return false;
        }
        port->at = 0;
        port->length = (size_t)count;
    }
    *byte = port->input[port->at++];
    return true;
}

static bool put(struct port *port, const void *data, size_t length)
{
    if (!link_write(&port->link, port->sim->loop, data, length) && port->link.is_socket)
        port->closed = true;
    return !port->closed;
}

static void reset_on_close(int fd)
{
    setsockopt(fd, SOL_SOCKET, SO_LINGER, &(struct linger){1, 0}, sizeof(struct linger));
}

/* A serial line cannot be reset; there the answer is just lost. */
static void hang_up(struct port *port, const char *why)
{
    sim_log(port->sim, NULL, why);
    port->closed = port->sim->greets;
}

/* Clients pad a plain password to 10 bytes, to 16 or not at all, and all of them are known to work.
 */
static bool accepts(const struct sim *sim, const struct bytes *request)
{
    bool hashed = strcmp(sim->identity.model->password, "sha256") == 0;
    struct bytes right = greeting_request(!sim->password ? PASSWORD_NONE
                                          : hashed       ? PASSWORD_SHA256
                                                         : PASSWORD_PLAIN_16,
                                          sim->password);
    size_t bare = strlen("PJREQ_") + (sim->password ? strlen(sim->password) : 0);
    if (sim->password && !hashed && right.length &&
        (request->length == bare ||
         (request->length == strlen("PJREQ_") + 10 && request->length > bare)))
        right.length = request->length;
    return bytes_equal(request, &right);
}

static bool greet(struct port *port)
{
    struct sim *sim = port->sim;
    struct bytes request = {0};
    uint8_t byte;
    if (sim->faults.has[FAULT_NO_GREETING] || loop_now(sim->loop) < sim->unplugged_until) {
        while (next_byte(port, LAN_SILENCE, &byte))
            continue;
        return false;
    }
    put(port, "PJ_OK", 5);
    while (next_byte(port, LAN_SILENCE, &byte)) {
        bytes_add_byte(&request, byte);
        bool frames_follow =
            request.length == 5 && port->at < port->length && port->input[port->at] != '_';
        if (!frames_follow && (request.length < 5 || port->at < port->length))
            continue;
        if (accepts(sim, &request))
            return put(port, "PJACK", 5);
        if (memcmp(request.data, "PJREQ", 5) != 0) {
            sim_log(sim, NULL, "closing: PJ_OK must be answered with PJREQ");
            return false;
        }
        sim_log(sim, NULL,
                phrase_of("PJNAK: not the password, or not in this model's form (%zu bytes)",
                          request.length)
                    .text);
        put(port, "PJNAK", 5);
        request.length = 0;
    }
    if (!port->closed)
        sim_log(sim, NULL, "closing: no PJREQ within 5 s");
    return false;
}

static void flood(struct port *port)
{
    uint8_t junk[1024];
    static const char pattern[] = "\x1b[2J\x1b]0;flood\x07\x40\x89\x01ZZ\x1b[31m\x9b\n\x06\x89";
    for (size_t i = 0; i < sizeof junk; i++)
        junk[i] = (uint8_t)pattern[i % (sizeof pattern - 1)];
    struct loop *loop = port->sim->loop;
    while (task_wait_io(loop, port->link.fd, IO_WRITE, NEVER) && put(port, junk, sizeof junk))
        continue;
    port->closed = true;
}

static void deliver(struct port *port, const struct faults *faults, const struct bytes *ack,
                    const struct bytes *reply)
{
    static const char noise[] = "\xff\x00\x06\x89\x1b[31m\x40\x0a\x06\x89\x01P";
    struct sim *sim = port->sim;
    struct text all = {0};
    if (faults->has[FAULT_NOISE])
        put(port, noise, sizeof noise - 1);
    if (faults->has[FAULT_STALE] && put(port, sim->last_answer.data, sim->last_answer.length))
        task_sleep(sim->loop, MS(2));
    text_add(&all, (const char *)ack->data, ack->length);
    text_add(&all, (const char *)reply->data, reply->length);
    sim->last_answer = bytes_of(all.data, reply->length > FRAME_MAX ? 0 : all.length);

    if (faults->has[FAULT_BYTEWISE]) {
        for (size_t i = 0; i < all.length && put(port, all.data + i, 1); i++)
            task_sleep(sim->loop, MS(1));
    } else if (faults->has[FAULT_JOINED]) {
        put(port, all.data, all.length);
    } else if (put(port, ack->data, ack->length)) {
        put(port, reply->data, reply->length);
    }
    text_free(&all);
}

static bool read_bare(struct port *port, size_t size, struct bytes *data)
{
    uint8_t byte;
    data->length = 0;
    while (data->length < size && next_byte(port, data->length ? FRAME_GAP : SECONDS(1), &byte))
        bytes_add_byte(data, byte);
    if (data->length < size)
        sim_log(port->sim, NULL, "table discarded: its bytes stopped short");
    return data->length == size;
}

static void take_table(struct port *port, const struct setting *row, const struct bytes *ack)
{
    struct value table = {.row = row};
    if (!read_bare(port, row->size, &table.data))
        return;
    const char *ignored = sim_apply(port->sim, &table);
    sim_log(port->sim, NULL, phrase_of("%s: %s", row->name, ignored ? ignored : "stored").text);
    task_sleep(port->sim->loop, port->sim->latency);
    put(port, ack->data, ack->length);
}

static void play_back(struct port *port, const struct bytes *frame)
{
    struct sim *sim = port->sim;
    const struct trace_event *event = replay_find(sim->replay, frame);
    struct bytes table;
    sim_log(sim, frame, event ? NULL : "the trace does not have it");
    for (const struct trace_event *next; event && (next = replay_next(sim->replay, event));
         event = next) {
        if (next->kind == TRACE_SENT) {
            if (!read_bare(port, next->length, &table))
                return;
        } else if (!task_sleep(sim->loop, next->at - event->at)) {
            return;
        } else if (next->kind == TRACE_CLOSED) {
            hang_up(port, "closing, as in the trace");
        } else {
            put(port, next->data, next->length);
        }
    }
}

/* The reason why a frame never gets to the projector, or NULL. */
static const char *lost_on_the_way(struct port *port, const struct faults *faults)
{
    struct sim *sim = port->sim;
    usec now = loop_now(sim->loop);
    if (faults->has[FAULT_UNPLUG] || faults->has[FAULT_RESTART])
        sim->unplugged_until = now + OUTAGE;
    if (faults->has[FAULT_RESTART]) {
        sim->power = POWER_STANDBY;
        sim->motor = NULL;
        sim->refusing_until = sim->greets ? now + OUTAGE : 0;
        reset_on_close(port->link.fd);
        hang_up(port, "restarting");
    }
    if (faults->has[FAULT_UNPLUG] && !sim->greets) /* a USB adapter takes its device with it */
        port->closed = true;
    if (now < sim->unplugged_until)
        return "the link is out";
    if (faults->has[FAULT_SILENT])
        return "--fault silent";
    if (faults->has[FAULT_IGNORE_SECOND] && sim->greets && port->commands > 1)
        return "it is not the first command of this connection";
    return NULL;
}

static void handle(struct port *port, const struct bytes *frame)
{
    struct sim *sim = port->sim;
    struct faults faults = faults_for_frame(&sim->faults, ++sim->frames);
    struct fate fate = weather_meet(sim, frame);
    if (fate.stall && !task_sleep(sim->loop, fate.stall))
        return;
    usec arrived = loop_now(sim->loop);
    port->commands++;
    struct reaction reaction = {.ignored =
                                    fate.unheard ? fate.unheard : lost_on_the_way(port, &faults)};
    if (!reaction.ignored && sim->replay) {
        play_back(port, frame);
        return;
    }
    if (!reaction.ignored)
        reaction = sim_react(sim, frame);
    if (reaction.table && faults.has[FAULT_MENU]) {
        reaction = (struct reaction){.ignored = "the menu was open, and closes now"};
        sim->faults.has[FAULT_MENU] = false;
    }
    sim_log(sim, frame, reaction.ignored);
    if (faults.has[FAULT_FLOOD])
        flood(port);
    if (!reaction.ack)
        return;

    usec delay = fate.latency + reaction.takes + faults.time[FAULT_SLOW] +
                 (faults.has[FAULT_LATE] ? SECONDS(3) : 0);
    if (port->closed || !task_sleep(sim->loop, arrived + delay - loop_now(sim->loop)))
        return;
    if (faults.has[FAULT_RESET_NO_ACK] && frame->data[0] == HEADER_OPERATION &&
        !frame_is_null(frame)) {
        reset_on_close(port->link.fd);
        hang_up(port, "resetting the link with no ack");
        return;
    }
    struct bytes ack = frame_answer(HEADER_ACK, frame, NULL);
    if (fate.answer_lost)
        sim_log(sim, NULL, "its answer is lost");
    /* Of a table's two acks, the one that leaves more in doubt is lost. */
    if (!fate.answer_lost || reaction.table)
        deliver(port, &faults, &ack, &reaction.reply);
    if (reaction.table)
        take_table(port, reaction.table, fate.answer_lost ? &(struct bytes){0} : &ack);
    if (faults.has[FAULT_CLOSE_AFTER_FIRST] && sim->greets)
        hang_up(port, "closing after one command");
}

static void serve_frames(struct port *port)
{
    struct sim *sim = port->sim;
    struct frame_reader reader = {0};
    while (!port->closed) {
        bool inside = frame_reader_is_inside(&reader);
        usec silence = sim->greets ? LAN_SILENCE : NEVER;
        uint8_t byte;
        if (next_byte(port, inside ? FRAME_GAP : silence, &byte)) {
            if (frame_reader_feed(&reader, byte))
                handle(port, &reader.frame);
        } else if (!port->closed && inside) {
            sim_log(sim, NULL, "part of a frame discarded: no end byte 0A within 50 ms");
            reader = (struct frame_reader){0};
        } else if (!port->closed) {
            hang_up(port, "closing: 5 s of silence");
        }
    }
}

static void serve(void *argument)
{
    struct sim *sim = argument;
    int type;
    struct port port = {.sim = sim, .link.fd = sim->fd};
    port.link.is_socket =
        getsockopt(sim->fd, SOL_SOCKET, SO_TYPE, &type, &(socklen_t){sizeof type}) == 0;
    if (!sim->greets || greet(&port))
        serve_frames(&port);
    link_close(&port.link);
    sim->fd = -1;
    sim->refusing_until = GREATER(sim->refusing_until,
                                  loop_now(sim->loop) + sim->faults.time[FAULT_RESET_AFTER_CLOSE]);
    if (sim->greets)
        sim_log(sim, NULL, "connection closed");
}

void sim_attach(struct sim *sim, int fd, bool greets)
{
    /* The last client may have left an instant ago, unnoticed so far. */
    for (int turns = 0; turns < 3 && sim->fd >= 0; turns++)
        task_yield(sim->loop);
    usec now = loop_now(sim->loop);
    if (sim->connections++ == 0)
        sim->held_until = now + sim->faults.time[FAULT_HELD];
    bool busy = sim->fd >= 0 || sim->connections <= sim->faults.count[FAULT_BUSY];
    if (greets && busy && sim->faults.has[FAULT_SECOND_MUTE]) {
        if (sim->ignored_fd >= 0)
            close(sim->ignored_fd);
        sim->ignored_fd = fd;
        sim_log(sim, NULL, "connection left with no greeting: busy");
        return;
    }
    if (greets && (busy || now < sim->refusing_until || now < sim->held_until)) {
        busy = busy && !sim->faults.has[FAULT_SECOND_RESET];
        if (busy)
            extension_send(fd, "PJ_NG", 5);
        else
            reset_on_close(fd);
        close(fd);
        sim_log(sim, NULL, busy ? "connection refused with PJ_NG: busy" : "connection reset");
        return;
    }
    task_stop(sim->server);
    sim->fd = fd;
    sim->greets = greets;
    sim->server = task_start(sim->loop, serve, sim);
    if (greets)
        sim_log(sim, NULL, "connection opened");
}

int sim_dial(void *argument)
{
    struct sim *sim = argument;
    int pair[2];
    if (!portable_socket_pair(SOCK_STREAM, pair))
        return -1;
    sim_attach(sim, pair[1], sim->identity.model->lan);
    return pair[0];
}
