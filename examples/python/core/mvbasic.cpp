#include <dialex/mvbasic/prebuilt.ipp>
