#include "threads.h"

#include <dirent.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "queue.h"

/* As much as a main thread has. Some systems give less, and an encoder can overflow that. */
enum { STACK_SIZE = 8 << 20 };

typedef struct {
  VfJob *first, *last;
  pthread_cond_t has_news;
} Mailbox;

typedef struct Hold {
  struct Hold *next;
  uint32_t number;
  Mailbox *mailbox;
} Hold;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static Hold *holds;
static Mailbox main_mailbox = {.has_news = PTHREAD_COND_INITIALIZER};
static int runs_main_context = 1;
/* A job of one hold may set off another on the same thread. They share this, so that neither shuts the other out. */
static _Thread_local Mailbox own_mailbox = {.has_news = PTHREAD_COND_INITIALIZER};
static _Thread_local int is_never_held, is_own_thread;

/* These three need the lock. */
static Hold **find_hold(uint32_t number) {
  Hold **link = &holds;
  while (*link && (*link)->number != number) link = &(*link)->next;
  return link;
}

static void post(Mailbox *mailbox, VfJob *job) {
  job->next = NULL;
  *(mailbox->first ? &mailbox->last->next : &mailbox->first) = job;
  mailbox->last = job;
  pthread_cond_signal(&mailbox->has_news);
}

static void run_first(Mailbox *mailbox) {
  VfJob *job = mailbox->first;
  mailbox->first = job->next;
  pthread_mutex_unlock(&lock);
  job->run(job);
  pthread_mutex_lock(&lock);
}

static void *run_alone(void *job) {
  is_own_thread = 1;
  ((VfJob *)job)->run(job);
  return NULL;
}

static void start_own_thread(VfJob *job) {
  pthread_t thread;
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, STACK_SIZE);
  pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  int error = pthread_create(&thread, &attributes, run_alone, job);
  pthread_attr_destroy(&attributes);
  if (!error) return;
  fprintf(stderr, "No thread can be started: %s\n", strerror(error));
  _exit(1);
}

void vf_job_start(VfJob *job, uint32_t thread) {
  if (thread == VF_THREAD_ANY) return job->run(job);
  if (thread == VF_THREAD_OWN) return start_own_thread(job);
  pthread_mutex_lock(&lock);
  Hold *hold = *find_hold(thread);
  post(hold ? hold->mailbox : &main_mailbox, job);
  pthread_mutex_unlock(&lock);
  if (!hold) g_main_context_wakeup(NULL);
}

/* As in a C program, the main thread dispatches GLib's default context whenever it is not in a call. */
void vf_run_main_thread(void) {
  pthread_mutex_lock(&lock);
  for (;;) {
    if (main_mailbox.first) {
      run_first(&main_mailbox);
    } else if (runs_main_context) {
      pthread_mutex_unlock(&lock);
      g_main_context_iteration(NULL, 1);
      pthread_mutex_lock(&lock);
    } else {
      pthread_cond_wait(&main_mailbox.has_news, &lock);
    }
  }
}

static void take_main_jobs(VfJob *job) {
  (void)job;
  pthread_mutex_lock(&lock);
  for (;;) {
    if (main_mailbox.first) run_first(&main_mailbox);
    else pthread_cond_wait(&main_mailbox.has_news, &lock);
  }
}

void vf_start_own_main_thread(void) {
  static VfJob taker = {.run = take_main_jobs};
  /* A forked process inherits these from threads that it does not have. */
  lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
  main_mailbox = (Mailbox){.has_news = PTHREAD_COND_INITIALIZER};
  holds = NULL;
  start_own_thread(&taker);
}

int vf_is_own_thread(void) {
  return is_own_thread;
}

VF_EXPORT void vf_run_main_context(int is_wanted) {
  pthread_mutex_lock(&lock);
  runs_main_context = is_wanted;
  pthread_cond_signal(&main_mailbox.has_news);
  pthread_mutex_unlock(&lock);
}

void vf_never_hold(void) {
  is_never_held = 1;
}

uint32_t vf_hold_prepare(void) {
  static uint32_t count;
  if (is_never_held) return 0;
  Hold *hold = g_malloc(sizeof *hold);
  pthread_mutex_lock(&lock);
  uint32_t number = VF_FIRST_HOLD + count++ % INT32_MAX;
  *hold = (Hold){holds, number, &own_mailbox};
  holds = hold;
  pthread_mutex_unlock(&lock);
  return number;
}

void vf_hold_wait(uint32_t number) {
  pthread_mutex_lock(&lock);
  while (own_mailbox.first || *find_hold(number)) {
    if (own_mailbox.first) run_first(&own_mailbox);
    else pthread_cond_wait(&own_mailbox.has_news, &lock);
  }
  pthread_mutex_unlock(&lock);
}

VF_EXPORT void vf_release(uint32_t number) {
  pthread_mutex_lock(&lock);
  Hold **link = find_hold(number), *hold = *link;
  if (hold) {
    *link = hold->next;
    pthread_cond_signal(&hold->mailbox->has_news);
  }
  pthread_mutex_unlock(&lock);
  g_free(hold);
}

void vf_abandon(void) {
  kill(-getpid(), SIGKILL);
  _exit(1);
}

VF_EXPORT int vf_count_threads(const char *states) {
#ifdef __linux__
  DIR *folder = opendir("/proc/self/task");
  if (!folder) return -1;
  int count = 0;
  for (struct dirent *entry; (entry = readdir(folder));) {
    char text[300] = "";
    if (entry->d_name[0] == '.' || atol(entry->d_name) == syscall(SYS_gettid)) continue;
    snprintf(text, sizeof text, "/proc/self/task/%s/stat", entry->d_name);
    FILE *file = fopen(text, "re");
    const char *name_end = file && fgets(text, sizeof text, file) ? strrchr(text, ')') : NULL;
    count += name_end && (!states || strchr(states, name_end[2]));
    if (file) fclose(file);
  }
  closedir(folder);
  return count;
#else
  (void)states;
  return -1;
#endif
}
