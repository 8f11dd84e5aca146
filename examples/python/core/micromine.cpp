#include <dialex/micromine/prebuilt.ipp>
