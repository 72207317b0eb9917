package offscreen

/*
#cgo LDFLAGS: -ldl
#include <dlfcn.h>
#include <stddef.h>

// EGL is loaded by hand, so that slosh builds and starts without it.
enum {
	NONE = 0x3038, OPENGL_API = 0x30A2, MAJOR = 0x3098, MINOR = 0x30FB, PROFILE = 0x30FD, CORE = 1,
	PLATFORM_DEVICE = 0x313F, PLATFORM_SURFACELESS = 0x31DD,
};

static void *(*lookup)(const char *);
#define CALL(result, name, ...) ((result (*)(__VA_ARGS__))lookup(name))

typedef struct { void *display, *context; } session;

static int load(void) {
	void *library = dlopen("libEGL.so.1", RTLD_NOW | RTLD_GLOBAL);
	if (library) lookup = dlsym(library, "eglGetProcAddress");
	return lookup && lookup("eglGetPlatformDisplayEXT");
}

static void end(session s) {
	CALL(unsigned, "eglMakeCurrent", void *, void *, void *, void *)(s.display, NULL, NULL, NULL);
	CALL(unsigned, "eglDestroyContext", void *, void *)(s.display, s.context);
}

static session begin_on(unsigned platform, void *device) {
	const int wanted[] = {MAJOR, 4, MINOR, 1, PROFILE, CORE, NONE};
	session s = {CALL(void *, "eglGetPlatformDisplayEXT", unsigned, void *, const int *)(platform, device, NULL), NULL};
	if (!s.display || !CALL(unsigned, "eglInitialize", void *, int *, int *)(s.display, NULL, NULL)) return s;
	CALL(unsigned, "eglBindAPI", unsigned)(OPENGL_API);
	s.context = CALL(void *, "eglCreateContext", void *, void *, void *, const int *)(s.display, NULL, NULL, wanted);
	if (s.context && !CALL(unsigned, "eglMakeCurrent", void *, void *, void *, void *)(s.display, NULL, NULL, s.context)) {
		end(s);
		s.context = NULL;
	}
	return s;
}

// begin tries each device, of which Mesa lists its software last, and then
// Mesa's platform that needs none.
static session begin(void) {
	void *devices[16];
	int count = 0;
	if (lookup("eglQueryDevicesEXT")) CALL(unsigned, "eglQueryDevicesEXT", int, void **, int *)(16, devices, &count);
	for (int i = 0; i < count; i++) {
		session s = begin_on(PLATFORM_DEVICE, devices[i]);
		if (s.context) return s;
	}
	return begin_on(PLATFORM_SURFACELESS, NULL);
}
*/
import "C"

import "errors"

func openEGL() (release func(), err error) {
	if C.load() == 0 {
		return nil, errors.New("libEGL.so.1 is missing")
	}
	session := C.begin()
	if session.context == nil {
		return nil, errors.New("no EGL device offers it")
	}
	return func() { C.end(session) }, nil
}
