/* A PKCS#11 library that lays over SoftHSM2 what real tokens do and it does not. Each rule is a file in FOLDER: see
   token-model.ts. It exports only C_GetFunctionList, and fails any call that is made on the main thread. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <p11-kit/pkcs11.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define STRANGER 0x7fffffffUL
static CK_FUNCTION_LIST_PTR real;
static CK_FUNCTION_LIST model;

static const char *path(const char *name) {
  static char text[4096];
  snprintf(text, sizeof text, "%s/%s", FOLDER, name);
  return text;
}

/* A rule's number, or -1 if it is not in force. */
static long rule(const char *name) {
  long value = -1;
  FILE *file = fopen(path(name), "r");
  if (file && fscanf(file, "%ld", &value) != 1) value = -1;
  if (file) fclose(file);
  return value;
}

static void set(const char *name, long value) {
  FILE *file = fopen(path(name), "w");
  fprintf(file, "%ld", value);
  fclose(file);
}

static const char *expiry(CK_SLOT_ID slot) {
  static char name[32];
  CK_TOKEN_INFO token = {0};
  real->C_GetTokenInfo(slot, &token);
  snprintf(name, sizeof name, "expired-%.16s", token.serialNumber);
  return name;
}

static CK_SESSION_INFO about(CK_SESSION_HANDLE session) {
  CK_SESSION_INFO info = {0};
  real->C_GetSessionInfo(session, &info);
  return info;
}

static int expired(CK_SESSION_HANDLE session) { return rule(expiry(about(session).slotID)) > 0; }

/* Counts one moment at which the token may be pulled out. That ends its sessions. */
static int pulled(void) {
  long left = rule("pull");
  if (left > 0) set("pull", --left);
  if (left != 0) return 0;
  CK_SLOT_ID slots[256];
  CK_ULONG count = 256;
  if (real->C_GetSlotList(CK_TRUE, slots, &count) == CKR_OK)
    while (count--) real->C_CloseAllSessions(slots[count]);
  return 1;
}

#define REACH                                         \
  if (gettid() == getpid()) return CKR_GENERAL_ERROR; \
  if (rule("outage") > 0) return CKR_DEVICE_ERROR;    \
  if (rule("pull") == 0) return CKR_DEVICE_REMOVED
#define USE \
  REACH;    \
  if (about(session).state == CKS_RW_USER_FUNCTIONS && expired(session)) return CKR_PIN_EXPIRED
/* The token may be pulled out before a change, or after it and before its answer. */
#define CHANGE(call, effect)               \
  if (pulled()) return CKR_DEVICE_REMOVED; \
  CK_RV result = real->call;               \
  if (result == CKR_OK) effect;            \
  return pulled() ? CKR_DEVICE_REMOVED : result

static CK_RV finalize(void *reserved) {
  if (rule("outage") == 1) set("outage", 0);
  return real->C_Finalize(reserved);
}

static CK_RV slot_list(CK_BBOOL present, CK_SLOT_ID_PTR slots, CK_ULONG_PTR count) {
  if (rule("pull") == 0) return *count = 0, CKR_OK;
  REACH;
  int strangers = rule("stranger") > 0;
  if (slots && strangers) *slots++ = STRANGER, --*count;
  CK_RV result = real->C_GetSlotList(present, slots, count);
  *count += strangers;
  return result;
}

static CK_RV token_info(CK_SLOT_ID slot, CK_TOKEN_INFO_PTR info) {
  REACH;
  if (slot == STRANGER) return CKR_TOKEN_NOT_RECOGNIZED;
  CK_RV result = real->C_GetTokenInfo(slot, info);
  if (result == CKR_OK && rule(expiry(slot)) > 0) info->flags |= CKF_USER_PIN_TO_BE_CHANGED;
  return result;
}

static CK_RV mechanism_list(CK_SLOT_ID slot, CK_MECHANISM_TYPE_PTR list, CK_ULONG_PTR count) {
  REACH;
  if (rule("rsa") < 0) return real->C_GetMechanismList(slot, list, count);
  if (list) list[0] = CKM_RSA_PKCS_KEY_PAIR_GEN, list[1] = CKM_RSA_PKCS;
  return *count = 2, CKR_OK;
}

static CK_RV mechanism_info(CK_SLOT_ID slot, CK_MECHANISM_TYPE type, CK_MECHANISM_INFO_PTR info) {
  REACH;
  CK_RV result = real->C_GetMechanismInfo(slot, type, info);
  if (rule("rsa") > 0) info->ulMinKeySize = info->ulMaxKeySize = rule("rsa");
  return result;
}

static CK_RV init_token(CK_SLOT_ID slot, CK_UTF8CHAR_PTR pin, CK_ULONG length, CK_UTF8CHAR_PTR label) {
  REACH;
  if (rule("busy") > 0) return CKR_SESSION_EXISTS;
  CHANGE(C_InitToken(slot, pin, length, label), set(expiry(slot), 0));
}

static CK_RV init_pin(CK_SESSION_HANDLE session, CK_UTF8CHAR_PTR pin, CK_ULONG length) {
  REACH;
  CHANGE(C_InitPIN(session, pin, length), set(expiry(about(session).slotID), rule("firstUse") > 0));
}

static CK_RV set_pin(CK_SESSION_HANDLE session, CK_UTF8CHAR_PTR old, CK_ULONG old_length, CK_UTF8CHAR_PTR pin,
                     CK_ULONG length) {
  REACH;
  CK_SESSION_INFO info = about(session);
  CHANGE(C_SetPIN(session, old, old_length, pin, length),
         if (info.state != CKS_RW_SO_FUNCTIONS) set(expiry(info.slotID), 0));
}

static CK_RV login(CK_SESSION_HANDLE session, CK_USER_TYPE role, CK_UTF8CHAR_PTR pin, CK_ULONG length) {
  REACH;
  CK_RV result = real->C_Login(session, role, pin, length);
  if (result != CKR_OK || role != CKU_USER || rule("refusesLogin") <= 0 || !expired(session)) return result;
  real->C_Logout(session);
  return CKR_PIN_EXPIRED;
}

static CK_RV create(CK_SESSION_HANDLE session, CK_ATTRIBUTE_PTR list, CK_ULONG count, CK_OBJECT_HANDLE_PTR object) {
  USE;
  CHANGE(C_CreateObject(session, list, count, object), (void)0);
}

static CK_RV destroy(CK_SESSION_HANDLE session, CK_OBJECT_HANDLE object) {
  USE;
  CHANGE(C_DestroyObject(session, object), (void)0);
}

static CK_RV generate(CK_SESSION_HANDLE session, CK_MECHANISM_PTR mechanism, CK_ATTRIBUTE_PTR open,
                      CK_ULONG open_count, CK_ATTRIBUTE_PTR secret, CK_ULONG secret_count,
                      CK_OBJECT_HANDLE_PTR open_key, CK_OBJECT_HANDLE_PTR secret_key) {
  USE;
  if (rule("rsa") > 0 && mechanism->mechanism != CKM_RSA_PKCS_KEY_PAIR_GEN) return CKR_MECHANISM_INVALID;
  CHANGE(C_GenerateKeyPair(session, mechanism, open, open_count, secret, secret_count, open_key, secret_key), (void)0);
}

static CK_RV find(CK_SESSION_HANDLE session, CK_ATTRIBUTE_PTR list, CK_ULONG count) {
  USE;
  return real->C_FindObjectsInit(session, list, count);
}

static CK_RV sign(CK_SESSION_HANDLE session, CK_BYTE_PTR data, CK_ULONG length, CK_BYTE_PTR signature,
                  CK_ULONG_PTR signature_length) {
  USE;
  return real->C_Sign(session, data, length, signature, signature_length);
}

CK_RV C_GetFunctionList(CK_FUNCTION_LIST_PTR_PTR list) {
  setenv("SOFTHSM2_CONF", path("softhsm2.conf"), 1);
  ((CK_C_GetFunctionList)dlsym(dlopen(SOFTHSM, RTLD_NOW), "C_GetFunctionList"))(&real);
  model = *real;
  model.C_Finalize = finalize;
  model.C_GetSlotList = slot_list;
  model.C_GetTokenInfo = token_info;
  model.C_GetMechanismList = mechanism_list;
  model.C_GetMechanismInfo = mechanism_info;
  model.C_InitToken = init_token;
  model.C_InitPIN = init_pin;
  model.C_SetPIN = set_pin;
  model.C_Login = login;
  model.C_CreateObject = create;
  model.C_DestroyObject = destroy;
  model.C_GenerateKeyPair = generate;
  model.C_FindObjectsInit = find;
  model.C_Sign = sign;
  *list = &model;
  return CKR_OK;
}
