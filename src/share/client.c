#include "share/client.h"

#include "base/extensions.h"
#include "catalog/meaning.h"
#include "projector/passing.h"
#include "projector/read.h"

#include "share/roster.h"

#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

/* As the projector's own. A control system gets longer, unless it has left a motor running. */
#define SILENCE SECONDS(5)
#define LONG_SILENCE SECONDS(60)
/* A password has no end mark, so a wrong one is over when the client falls silent. */
#define END_OF_PASSWORD MS(150)
#define TABLE_LIMIT SECONDS(5)
/* A key or a step that is older would land in another menu, and nothing older is sent for a client
 * that has left. */
#define FRESH SECONDS(2)
/* A client that has sent another frame, after one has waited this long, has given that one up. */
#define GIVEN_UP SECONDS(1)
enum { PASSWORD_TRIES = 4 };

static struct loop *loop_of(const struct client *client)
{
    return client->server->projector->loop;
}

static void tell(const struct client *client, enum client_news news, const char *text)
{
    if (client->server->tell)
        client->server->tell(client->server->owner, news, client->name.text, text);
}

static void drop(struct client *client, const char *why)
{
    if (why)
        tell(client, CLIENT_REFUSED, why);
    client->state = CLIENT_DROPPED;
}

/* Never waits: a client that does not read its answers must hold up nobody. */
static void put(struct client *client, const void *data, size_t length)
{
    if (extension_send(client->fd, data, length) != (ssize_t)length &&
        client->state == CLIENT_CONNECTED)
        drop(client, NULL);
}

static void put_word(struct client *client, enum greeting_word word)
{
    put(client, greeting_spelling(word), strlen(greeting_spelling(word)));
}

static unsigned link_spell(const struct client *client)
{
    const struct session *session = client->server->projector->session;
    return session_is_lost(session) ? 0 : GREATER(session_status(session)->recoveries, 1);
}

static void take_input(struct client *client)
{
    if (client->state != CLIENT_CONNECTED)
        return;
    if (!input_read(&client->input, client->fd, loop_now(loop_of(client)), link_spell(client)))
        client->state = CLIENT_LEFT;
    if (client->input.length == CLIENT_BUFFER)
        drop(client, "dropped: it sends faster than the projector answers");
}

void client_listen(struct client *client)
{
    struct session *session = client->server->projector->session;
    take_input(client);
    if (client->server->motor_owner == client &&
        (client->state != CLIENT_CONNECTED ||
         input_holds(&client->input, session_motor_stop(session))))
        session_hurry_stop(session);
}

/* False if nothing more has come by then. */
static bool await_input(struct client *client, usec deadline)
{
    const size_t had = input_waiting(&client->input);
    while (client->state == CLIENT_CONNECTED && input_waiting(&client->input) == had &&
           task_wait_io(loop_of(client), client->fd, IO_READ, deadline))
        take_input(client);
    return input_waiting(&client->input) > had && client->state != CLIENT_DROPPED;
}

static bool has_said(const struct client *client, const char *word)
{
    return input_waiting(&client->input) >= strlen(word) &&
           memcmp(client->input.bytes + client->input.at, word, strlen(word)) == 0;
}

static size_t login_length(const struct client *client)
{
    const char *const *passwords = client->server->passwords;
    const struct bytes heard =
        bytes_of(client->input.bytes + client->input.at, input_waiting(&client->input));
    size_t length = 0;
    bool asks = false;
    for (size_t i = 0; i < COUNT_OF(client->server->passwords); i++) {
        if (!passwords[i] || !*passwords[i])
            continue;
        asks = true;
        length = length ? length : greeting_accepts(&heard, passwords[i]);
    }
    return asks ? length : greeting_accepts(&heard, "");
}

/* Another dila that we cannot help is better off finding the cause by itself. */
static bool can_help(struct client *client)
{
    struct projector *projector = client->server->projector;
    return !client->server->for_dilas || !session_is_lost(projector->session) ||
           projector_read(projector, setting_named("power"), HOW_POLL, &(struct value){0},
                          &(struct error){0}) == READ_VALUE;
}

static bool greet(struct client *client)
{
    struct loop *loop = loop_of(client);
    const usec deadline = loop_now(loop) + SILENCE;
    put_word(client, GREETING_OK);
    for (int tries = 0; tries < PASSWORD_TRIES && await_input(client, deadline); tries++) {
        if (client->server->for_dilas && has_said(client, ROSTER_QUESTION)) {
            char *roster = roster_describe(client->server);
            put(client, roster, strlen(roster));
            free(roster);
            return false;
        }
        size_t length;
        while (!(length = login_length(client)) &&
               await_input(client, input_waiting(&client->input) < strlen("PJREQ")
                                       ? deadline
                                       : LESSER(deadline, loop_now(loop) + END_OF_PASSWORD)))
            continue;
        if (length) {
            const bool helps = can_help(client);
            client->input.at += length;
            put_word(client, helps ? GREETING_ACK : GREETING_NAK);
            return helps;
        }
        if (!has_said(client, "PJREQ"))
            return false;
        client->input.at = client->input.length;
        tell(client, CLIENT_REFUSED, "refused: not the password");
        put_word(client, GREETING_NAK);
    }
    return false;
}

static bool next_frame(struct client *client, struct frame_reader *reader)
{
    const struct server *server = client->server;
    const bool has_motor =
        server->motor_owner == client && session_motor_runs(server->projector->session);
    const usec deadline =
        loop_now(loop_of(client)) + (server->for_dilas || has_motor ? SILENCE : LONG_SILENCE);
    for (size_t skipped = 0; client->state != CLIENT_DROPPED && !server->stopping &&
                             (input_waiting(&client->input) || await_input(client, deadline));
         skipped++) {
        if (frame_reader_feed(reader, client->input.bytes[client->input.at++]) &&
            (reader->frame.data[0] == HEADER_OPERATION || reader->frame.data[0] == HEADER_ENQUIRY))
            return true;
        if (skipped == CLIENT_BUFFER)
            drop(client, "dropped: what it sends are no frames");
    }
    return false;
}

static bool is_stale(const struct client *client)
{
    const struct arrival came = client->frame.arrival;
    const usec age = loop_now(loop_of(client)) - came.at;
    if (client->frame.is_stop)
        return false;
    if (client->frame.is_operation && (!came.link_spell || came.link_spell != link_spell(client)))
        return true;
    /* What another dila sends after a frame are markers, and it is still waiting. */
    if (age >= GIVEN_UP && !client->server->for_dilas && input_has_later(&client->input, came.at))
        return true;
    return age >= FRESH && (client->frame.is_key_or_step || client->state != CLIENT_CONNECTED ||
                            !link_spell(client));
}

/* Others are waiting, so a frame that may be ignored is soon followed by a marker. */
static bool is_still_wanted(void *argument, struct request *request)
{
    struct client *client = argument;
    take_input(client);
    request->silence_likely =
        !request->table &&
        !(request->slow && projector_is(client->server->projector, "power", "on"));
    client->exchanging =
        !client->server->stopping && client->state != CLIENT_DROPPED && !is_stale(client);
    return client->exchanging;
}

static bool exchange(struct client *client, struct request request, struct answer *answer)
{
    struct projector *projector = client->server->projector;
    const struct session_status *status = session_status(projector->session);
    request.is_still_wanted = is_still_wanted;
    request.client = client;
    client->is_waiting = true;
    server_watch(client->server);
    const enum exchange_result result = passing_exchange(projector, &request, answer);
    client->is_waiting = client->exchanging = false;
    if (request.stop && answer->sent)
        client->server->motor_owner = client;

    /* A dila has to know whenever another projector may have taken over. */
    if (client->server->for_dilas && client->state == CLIENT_CONNECTED &&
        (result == EXCHANGE_LOST ||
         (client->reconnects && client->reconnects != status->reconnects)))
        drop(client, NULL);
    client->reconnects = status->reconnects;
    return result == EXCHANGE_ANSWERED;
}

static const char *danger_in(const struct bytes *table)
{
    struct frame_reader reader = {0};
    for (size_t i = 0; i < table->length; i++)
        if (frame_reader_feed(&reader, table->data[i]) && frame_danger(&reader.frame))
            return frame_danger(&reader.frame);
    return NULL;
}

static bool is_on_now(struct client *client)
{
    struct answer power;
    return exchange(client, projector_enquiry(setting_named("power")), &power) &&
           projector_is(client->server->projector, "power", "on");
}

/* A projector that has acked takes whatever comes next for the table. So we give that first ack, if
 * it is on, and begin only once the table is whole. */
static bool fetch_table(struct client *client, const struct bytes *frame, size_t size,
                        struct bytes *table)
{
    const struct bytes ack = frame_answer(HEADER_ACK, frame, NULL);
    if (!is_on_now(client))
        return false;
    put(client, ack.data, ack.length);
    for (const usec deadline = loop_now(loop_of(client)) + TABLE_LIMIT;
         input_waiting(&client->input) < size;) {
        if (!await_input(client, deadline)) {
            drop(client, client->server->stopping
                             ? NULL
                             : "dropped: its table stopped short, and was not written");
            return false;
        }
    }
    *table = bytes_of(client->input.bytes + client->input.at, size);
    client->input.at += size;
    client->frame.arrival = input_arrival(&client->input);
    return true;
}

static void pass_on(struct client *client, const struct bytes *frame)
{
    const struct projector *projector = client->server->projector;
    const size_t table_size = passing_table_size(projector, frame);
    struct bytes stop, table = {0};
    struct answer answer = {.sent = true};
    struct request request = passing_request(projector, frame, &stop);
    client->commands++;
    client->frame.arrival = input_arrival(&client->input);
    client->frame.is_operation = request.expect == EXPECT_ACK && !frame_is_null(frame);
    client->frame.is_key_or_step = request.stop || passing_is_key_or_step(projector, frame);
    client->frame.is_stop = bytes_equal(frame, session_motor_stop(projector->session));
    if (table_size && !fetch_table(client, frame, table_size, &table))
        return;
    const char *danger = frame_danger(frame) ? frame_danger(frame) : danger_in(&table);
    if (danger && !client->server->passes_danger) {
        tell(client, CLIENT_REFUSED,
             phrase_of("not passed on: %s (--force passes it)", danger).text);
        return;
    }
    request.table = table_size ? &table : NULL;
    /* The long wait is only for a projector that is on, and that may have changed by the handset.
     */
    if (request.slow && !table_size && !client->frame.is_stop)
        is_on_now(client);
    const bool answered = client->frame.is_stop
                              ? session_stop_motor(projector->session, &(struct error){0})
                              : exchange(client, request, &answer);
    client->unanswered = !answered && (answer.sent || client->unanswered);
    if (answered) {
        const struct bytes ack = frame_answer(HEADER_ACK, frame, NULL);
        struct text whole = {0};
        text_add(&whole, (const char *)ack.data, ack.length);
        text_add(&whole, (const char *)answer.reply.data,
                 request.expect == EXPECT_ACK ? 0 : answer.reply.length);
        put(client, whole.data, whole.length);
        text_free(&whole);
    }
    if (client->frame.is_operation)
        tell(client, CLIENT_OPERATED,
             phrase_of("%s%s", meaning_of_request(&projector->identity, frame).text,
                       answered      ? ""
                       : answer.sent ? " (no ack)"
                                     : " (not sent)")
                 .text);
}

void client_serve(void *argument)
{
    struct client *client = argument;
    struct server *server = client->server;
    struct frame_reader reader = {0};
    struct error error;
    const bool greeted = client->is_greeted = greet(client);
    if (greeted)
        tell(client, CLIENT_CAME_OR_WENT, "");
    while (greeted && next_frame(client, &reader)) {
        pass_on(client, &reader.frame);
        if (input_waiting(&client->input))
            task_yield(loop_of(client)); /* a refused frame waits for nothing */
    }
    /* This tells a dila that what it has sent since its last answer was not passed on. */
    if (server->for_dilas && greeted && !client->unanswered)
        put_word(client, GREETING_BUSY);
    shutdown(client->fd, SHUT_RDWR);
    if (server->motor_owner == client) {
        server->motor_owner = NULL;
        if (session_motor_runs(server->projector->session))
            tell(client, CLIENT_OPERATED,
                 session_stop_motor(server->projector->session, &error)
                     ? "has gone, so its motor was stopped"
                     : error.text);
    }
    close(client->fd);
    client->fd = -1;
    if (greeted)
        tell(client, CLIENT_CAME_OR_WENT, "");
}
