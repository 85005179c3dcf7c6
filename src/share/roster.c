#include "share/roster.h"

#include "base/extensions.h"
#include "share/client.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

enum { ANSWER_MAX = 65536 };

char *roster_describe(const struct server *server)
{
    const struct projector *projector = server->projector;
    cJSON *roster = cJSON_CreateObject(), *holder = cJSON_AddObjectToObject(roster, "holder");
    struct phrase since;
    strftime(since.text, sizeof since.text, "%Y-%m-%dT%H:%M:%SZ", gmtime(&server->since));
    cJSON_AddStringToObject(holder, "program", server->holder ? server->holder : "dila");
    cJSON_AddNumberToObject(holder, "pid", getpid());
    cJSON_AddStringToObject(holder, "since", since.text);
    cJSON_AddBoolToObject(roster, "reachable",
                          session_status(projector->session)->health == HEALTH_UP);
    cJSON *clients = cJSON_AddArrayToObject(roster, "clients");
    for (; server; server = server->other) {
        for (const struct client *client = server->clients; client; client = client->next) {
            if (!client->is_greeted || client->fd < 0)
                continue;
            cJSON *entry = cJSON_CreateObject();
            cJSON_AddStringToObject(entry, "address", client->name.text);
            cJSON_AddNumberToObject(
                entry, "age", floor(in_seconds(loop_now(projector->loop) - client->joined_at)));
            cJSON_AddNumberToObject(entry, "commands", (double)client->commands);
            cJSON_InsertItemInArray(clients, 0, entry);
        }
    }
    char *text = cJSON_PrintUnformatted(roster);
    cJSON_Delete(roster);
    return text;
}

cJSON *roster_ask(struct loop *loop, int fd)
{
    const usec deadline = loop_now(loop) + SECONDS(3);
    struct link link = {fd, true};
    struct text heard = {0};
    uint8_t chunk[1024];
    ssize_t count = extension_send(fd, ROSTER_QUESTION, strlen(ROSTER_QUESTION));
    while (count >= 0 && heard.length < ANSWER_MAX && task_wait_io(loop, fd, IO_READ, deadline))
        if ((count = link_read(&link, chunk, sizeof chunk)) > 0)
            text_add(&heard, (const char *)chunk, (size_t)count);
    cJSON *roster = cJSON_Parse(strchr(text_string(&heard), '{'));
    text_free(&heard);
    close(fd);
    return roster;
}
