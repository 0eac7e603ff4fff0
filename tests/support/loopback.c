/* Preloaded into tools that take a port but no address, so that they listen on loopback only. */
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <sys/syscall.h>
#include <unistd.h>

int bind(int socket, const struct sockaddr *address, socklen_t length) {
  struct sockaddr_in v4;
  struct sockaddr_in6 v6;
  if (address->sa_family == AF_INET) {
    v4 = *(const struct sockaddr_in *)address;
    if (v4.sin_addr.s_addr == INADDR_ANY) inet_pton(AF_INET, "127.0.0.1", &v4.sin_addr);
    address = (const struct sockaddr *)&v4;
  } else if (address->sa_family == AF_INET6) {
    v6 = *(const struct sockaddr_in6 *)address;
    if (IN6_IS_ADDR_UNSPECIFIED(&v6.sin6_addr)) inet_pton(AF_INET6, "::ffff:127.0.0.1", &v6.sin6_addr);
    address = (const struct sockaddr *)&v6;
  }
  return syscall(SYS_bind, socket, address, length);
}
