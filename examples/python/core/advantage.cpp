#include <dialex/advantage/prebuilt.ipp>
