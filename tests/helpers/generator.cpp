#include "generator.hpp"

#include "agreement.hpp"

#include <dialex/advantage/prebuilt.hpp>
#include <dialex/micromine/prebuilt.hpp>
#include <dialex/mvbasic/prebuilt.hpp>

#include <algorithm>
#include <cstdlib>
#include <limits>

namespace helpers {
namespace {

namespace adv = dialex::advantage;
namespace mm = dialex::micromine;
namespace mv = dialex::mvbasic;
using namespace std::string_view_literals;

/// What a symbol may stand for. Choices are divided by two spaces or a line break. In them a
/// backquote marks a symbol, and `" is a quoted text. Symbols with no forms are only words.
struct production {
    char symbol;
    std::string_view leaves;
    /// Chosen more often than `calls`, since the evaluators have most special cases for them.
    std::string_view forms{};
    std::string_view calls{};
};

constexpr production shared_productions[]{
    {'N', "A  B  C  A  B  C  F  I  TINY  BIG  DEC  OA  OA  OI"},
    {'K', "0  0  1  1  2  3  -1  -0  0.5  0.1  2.50  -2.5  7  10  100  9007199254740993"},
    {'k', "0  1  1  2  2  3  5  9  -1  -3  1.9  I  TINY  OI  A"},
    {'T', "S  V  W  W  SHORT  WIDE  OS  CELL"},
    {'<', "<  <=  >  >="},
    {'+', "+  -  *  +  -  *  /"},
};

constexpr production advantage_productions[]{
    {'x', "`n  `l  `t  `n  `l  `d  `s  `h  `r  `l  `n"},
    {'=', "`<  `<  =  =  ==  <>  !=  #"},
    {'&', ".AND.  .OR.  .AND.  .OR.  AND  or"},
    {'c', "`n `+   `l `&   `t +   `N `= `K .OR.   `T = `\" .OR.   `N * `K +   `l .AND. "},
    {'n', "`N  `N  `N  `N  `N  `N  `N  `K  `K  `K  `K  `K  T->A  FIELD->B  `0",
     R"(`n `+ `n  `n `+ `n  `n `+ `K  `K `+ `n  `N * `N + `n  `n `+ `n `+ `n  -`n  +`n  `n % `n
        `n ^ `k  `n ** `n  IIF(`l, `n, `n)  IF(`N `= `K, `n, `K)  IIF(B <> 0, `n / B, 0)  `d - `d
        ABS(`n)  MIN(`n, `n)  MAX(`n, `n)  COALESCE(OA, `n, `n))",
     R"(SIGN(`n)  FLOOR(`n)  CEILING(`n)  ROUND(`n, `k)  VAL(`t)  LEN(`t)  LENGTH(`t)  ASCII(`t)
        AT(`t, `t)  AT(`t, `t, `k)  RAT(`t, `t)  DIFFERENCE(`t, `t)  DESCEND(`n)  DESCEND(`d)
        YEAR(`D)  MONTH(`D)  DAY(`D)  QUARTER(`D)  DAYOFWEEK(`D)  DAYOFYEAR(`D)  WEEK(`D)  RECNO()
        ISOWEEK(`D)  HOUR(`H)  MINUTE(`H)  SECOND(`H)  FRAC_SECOND(`H)  IIF(`l, `n, `x))"},
    {'0', "NULL  X  OA  OI"},
    {'l', "L  M  OL  .T.  .F.  `N `= `K  `N `= `N  `K `= `N  `T `= `\"  `N `= `K",
     R"(`l `& `l  `l `& `l  `l `& `l `& `l  .NOT. `l  !`l  `n `= `n  `n `= `K  `t `= `t  `T `= `T
        `" `= `T  `T `= `"  `t $ `t  `" $ `T  `d `= `d  `l `= `l  IIF(`l, `l, `l)  CI `= `"
        A `< `K .AND. A `< `K  B <> 0 .AND. `n / B > 1  B = 0 .OR. `n % B > 1  UPPER(`T) `= `")",
     R"(`s `= `s  `h `= `H  `r `= `r  EMPTY(`x)  ISNULL(`x)  `x = NULL  NULL <> `x  DELETED()
        INLIST(`n, `n, `K, `K)  INLIST(`t, `", `t)  DESCEND(`l)  COALESCE(OL, `l)  X `= `x
        LEFT(`T, `k) `= `"  ALLTRIM(`T) `= `"  COLLATE(`t, 'ads_default_ci') `= `t  `0 `& `l
        CONTAINS(`t, `t)  CONTAINS(`T, 'a* OR NOT *b NEAR(2) ab')  CONTAINS(*, `"))"},
    {'t', "`T  `T  `T  `T  `\"  `\"  `\"",
     "`t + `t  `t - `t  IIF(`l, `t, `t)  UPPER(`t)  LEFT(`t, `k)  TRIM(`t)  SUBSTR(`t, `k, `k)",
     R"(LTRIM(`t)  RTRIM(`t)  ALLTRIM(`t)  LOWER(`t)  UPPERW(`t)  LOWERW(CI)  RIGHT(`t, `k)
        SUBSTR(`t, `n)  SPACE(`n)  REPEAT(`t, `k)  REVERSE(`t)  PADL(`n, `k)  PADR(`t, `k, `t)
        PADC(`d, `n, `t)  PAD(`t, `k)  CHR(`n)  SOUNDEX(`t)  STR(`n)  STR(`n, `k)  STRZERO(`n)
        STR(`n, `n, `k)  STRZERO(`n, `k, `k)  TRANSFORM(`x, `p)  I2BIN(`n)  L2BIN(`n)  TIME()
        HEX2CHAR(`r)  BASE64ENCODE(`t)  DESCEND(`t)  DTOS(`d)  DTOC(`d)  DTOC(`d, `k)  SYS(11, `d)
        DAYNAME(`D)  MONTHNAME(`D)  TTOC(`s, `k)  COALESCE(OS, `t))"},
    {'p', "''  '@!'  '999,999.99'  '@R XX-XX'  '@(Z $$9.9'  '@E'  'Y'  `T"},
    {'d', "D  E  OD  STOD('20200229')  STOD('')", "`d + `n  `n + `d  `d - `k  IIF(`l, `d, `d)",
     "CTOD(`t)  STOD(`t)  TSTOD(`s)  MIN(`d, `d)  MAX(`d, `d)  DATE()  TODAY()  COALESCE(OD, `d)"},
    {'s', "TS  NOW()  NOW_UTC()", "CTOTS(`t)  STOTS(`t)  DESCEND(`s)  IIF(`l, `s, `s)",
     "CREATETIMESTAMP(2020, `k, `k, `k, `k, `k, `n)"},
    {'h', "TM", "CTOT(`t)  DESCEND(`h)"},
    {'D', "`d  `d  `s"},
    {'H', "`h  `s"},
    {'r', "CHAR2HEX('00fF')", "`x ; `x  (OS + `t) ; `t  `r + `t  `t + `r  `r + `r  DESCEND(`r)",
     "CHAR2HEX(`t)  BASE64DECODE(`t)  BASE64DECODE(BASE64ENCODE(`r))"},
};

constexpr production micromine_productions[]{
    {'x', "`n  `l  `t  `n  `l"},
    {'=', "`<  `<  =  !="},
    {'&', "&  |"},
    {'c', "`n `+   `l `&   `t +   [`N] `= `K |   [`T] = `\" |   `N * `K +   `l & "},
    {'n', "`N  `N  [`N]  [`N]  [`N]  [`N]  `K  `K  `K  `K  `0",
     R"(`n `+ `n  `n `+ `n  `n `+ `K  `K `+ `n  `N * `N + `n  `n `+ `n `+ `n  -`n  +`x  `n % `n
        `n ^ `k  `n ^ `n  `n `+ `x  `n * `l  if `l then `n else `n endif  MIN(`n, `n)  ABS(`n)
        if `x then `n elif `l then `K elseif `l then `n else `n fi  MAX(`n, `x, `n)  SQRT(`n))",
     R"(INT(`n)  EXP(`n)  EXP10(`n)  LN(`n)  LG(`x)  CUTHIGHS(`n, `n)  ROUND(`n, `k)  FLOOR(`n)
        ROUNDSIG(`n, `k)  RGB(`k, `k, `n)  CEIL(`n)  LEN(`x)  if `l then `x else `x fi  MIN(`x)
        SIN(`n)  COS(`n)  TAN(`n)  ASIN(`n)  ACOS(`x)  ATAN(`n)  ATAN2(`n, `n)  ADDANGLE(`n, `x, `n)
        SUBANGLE(`n, `n)  DMS2DEG(`n)  DEG2DMS(`n)  if `l then `n endif  if `l then `K elif `x then `x fi
        if DEFINED(NOWHERE) then NOWHERE else `n fi  if DEFINED([NOWHERE]) | `l then [NOWHERE] fi)"},
    {'0', "NIL  {BLANK}  {Pi}  {e}  X  [X]  [CELL]  [CELL]  [#record]  1e308  -1e308  1e-320"},
    {'l', "L  [M]  [OL]  TRUE  FALSE  {TRUE}  ALWAYS  [`N] `= `K  `N `= `N  `K `= `N  [`T] `= `\"",
     R"(`l `& `l  `l `& `l  `l `& `l `& `l  `x `& `x  !`x  !`l  `n `= `n  `n `= `K  `t `= `t
        `x `= `x  `K < `n <= `K  `n >= `n > `n  `x <= `x < `x  `" `= `T  [CELL] `= `K  `l `+ `x
        if `l then `l else `l endif  [B] != 0 & `n / [B] > 1  A `< `K & A `< `K)",
     "IN(`x, `x, `x)  IN(`N, `K, `K, `K)  IN(`T, `\", `\")  DEFINED(`x)  DEFINED(NOWHERE)"},
    {'t', "`T  [`T]  [`T]  `\"  `\"  [D]  [TS]  [OD]  [TM]",
     "`t + `x  `t + `t  #`x  if `l then `t else `t endif",
     R"(UPPER(`x)  LOWER(`t)  TRIM(`t)  LEFT(`t, `k)  RIGHT(`t, `n)  MID(`t, `k, `k)  FIXED(`n, `k)
        TODATE(`t)  TODATE(`t, "yyyyMMdd")  TODATE(`t, `t)  if `l then `t fi)"},
};

constexpr production mvbasic_productions[]{
    {'x', "`n  `l  `t  `a  `n"},
    {'=', "`<  `<  =  =  <>  #  EQ  NE  LT  GT  LE  GE  =<  =>  #<  #>"},
    {'&', "AND  OR  &  !"},
    {'c', "`n `+   `l `&   `t :   `N `= `K OR   `T = `\" OR   `N * `K +   `a : @VM : "},
    {'n', "`N  `N  `N  `N  I  DEC  `T  `K  `K  `K  `K  `0",
     R"(`n `+ `n  `n `+ `n  `n `+ `K  `K `+ `n  `n `+ `n `+ `n  `x `+ `x  -`n  +`x  `n ** `k
        `n ^ `n  IF `l THEN `n ELSE `n  IF B # 0 THEN `n / B  IF `x ELSE `x  ABS(`n)  INT(`n))",
     R"(NEG(`n)  DIV(`n, `n)  MOD(`n, `n)  REM(`n, `k)  PWR(`n, `k)  SQRT(`n)  EXP(`n)  LN(`n)
        FIX(`n)  FIX(`n, `k, `l)  LEN(`x)  SEQ(`t)  COUNT(`t, `t)  DCOUNT(`a, `m)  SUM(`a)
        INDEX(`t, `t, `k)  SUMMATION(`a)  MAXIMUM(`a)  MINIMUM(`a)  SCMP(`x, `n)  SIN(`n)  COS(`n)
        TAN(`n)  ASIN(`n)  ACOS(`n)  ATAN(`n)  BITAND(`n, `n)  BITOR(`n, `k)  BITXOR(`n, `n)  XTD(`t)
        BITNOT(`n)  BITNOT(`n, `k)  BITTEST(`n, `k)  BITSET(`n, `k)  BITRESET(`n, `k)  SHIFT(`n, `n)
        SADD(`n, `x)  SSUB(`n, `n)  SMUL(`n, `n)  SDIV(`n, `n, `k)  FADD(`n, `n)  FSUB(`n, `n)  DATE()
        FMUL(`n, `n)  FDIV(`n, `n)  IDIV(`n, `n)  COMPARE(`t, `x, "R")  LISTINDEX(`a, `m, `t)  TIME())"},
    {'0', "NULL  X  D  OD  TM  L  @DATE  @TIME  @YEAR  1E100  1E-100  9223372036854775807"},
    {'l', "L  OL  @TRUE  @FALSE  `N `= `K  `N `= `N  `T `= `\"",
     R"(`l `& `l  `l `& `l `& `l  `x `& `x  NOT(`x)  `n `= `n  `n `= `K  `t `= `t  `x `= `x
        B # 0 AND `n / B > 1  `t MATCHES `p)",
     "NUM(`x)  ALPHA(`t)  ASSIGNED(`N)  UNASSIGNED(`T)  `x MATCH `t"},
    {'t', "`T  `T  `T  `\"  `\"  `m  TS",
     R"(`t : `x  `x CAT `t  `T[`k, `k]  (`x)[`k]  (`t)[`m, `k, `k]  `T<`k>  (`a)<`k, `k>
        (`a)<`k, `k, `n>  IF `l THEN `t ELSE `x  (`x) `f  `N + `K `f `f  `T<`k> "R#5")",
     R"(UPCASE(`t)  DOWNCASE(`t)  TRIM(`t)  TRIM(`t, `t, "B")  TRIMF(`t)  TRIMB(`t)  LEFT(`x, `k)
        RIGHT(`t, `n)  STR(`t, `k)  SPACE(`n)  CHAR(`n)  DQUOTE(`x)  SQUOTE(`t)  FIELD(`a, `m, `k)
        FIELD(`t, `t, `k, `k)  FIELDSTORE(`a, `m, `k, `k, `x)  CHANGE(`t, `t, `x)  FMT(`x, `f)
        CHANGE(`t, `t, `t, `k, `k)  CONVERT(`t, `t, `x)  MATCHFIELD(`t, `p, `k)  EXTRACT(`a, `k)
        OCONV(`x, `o)  ICONV(`x, `o)  OCONV(`x, `o)  TRIM(`t, `t, "E")  FOLD(`t, `k)  DTX(`n, `k)
        SOUNDEX(`t)  QUOTE(`x)  SWAP(`t, `t, `x)  EREPLACE(`t, `t, `x, `k)  TIMEDATE())"},
    {'a', "S  V  `\"  `N : `m : `N",
     R"(`a `+ `a  `a `+ REUSE(`x)  `a : `m : `x  REPLACE(`a, `k; `x)  INSERT(`a, `k, `k; `x)
        REPLACE(`a, `k, `k, `n, `x)  DELETE(`a, `k)  DELETE(`a, `k, `k, `k))",
     R"(RAISE(`a)  LOWER(`a)  ADDS(`a, `a)  SUBS(REUSE(`a), `a)  MULS(`a, REUSE(`n))  DIVS(`a, `a)
        DIVSZ(`a, `a)  MODS(`a, `a)  MODSZ(`a, `a)  PWRS(`a, `k)  GTS(`a, `a)  GES(`a, `x)
        LTS(`a, `a)  LES(`a, `a)  EQS(`a, `a)  NES(`a, `a)  ANDS(`a, `a)  ORS(`a, `a)  NOTS(`a)
        IFS(`a, `a, `a)  CATS(`a, `a)  SPLICE(`a, `t, `a)  NUMS(`a)  LENS(`a)  TRIMS(`a)
        COUNTS(`a, `t)  OCONVS(`a, `o)  ICONVS(`a, `o)  FMTS(`a, `f)  FIELDS(`a, `t, `k)
        SUBSTRINGS(`a, `k, `k)  ABSS(`a)  NEGS(`a)  CHARS(`a)  SEQS(`a)  TRIMFS(`a)  TRIMBS(`a)
        SPACES(`a)  STRS(`a, `k)  INDEXS(`a, `t, `k))"},
    {'m', "@FM  @VM  @VM  @SM  @TM  ' '"},
    {'p', R"("0N"  "1A0X"  "...'b'..."  "1-3N'.'0N"  "~2A0X"  "2A" : @VM : "0N")"},
    {'o', R"x("D"  "D2/"  "D4-YMD"  "DWA"  "MTHS"  "MD2,$"  "MR13Z(#9)"  "MCT"  "G1.1"  "T2,3"
        "DWAMADYL[A3,,Z', ',2]"  "D2JQ"  "DI"  "MD21PT<"  "MX"  "MB0C"  "MCXW"  "MCP"  "B"  "L1,3"
        "R0,9;-5,-1"  "P(0N);(1A0X)"  "S;*;'none'"  "T2"  "MCU" : @VM : "MCAX")x"},
    {'f', R"("R2"  "8*R1,$"  "3L"  "L##-##"  "R%6"  "R26"  "6*"  "9R2ZE"  "D2/"  (`T))"},
    {'e', R"(`x  FIELD(`a, `m, `k) : COL1() : COL2()  OCONV(`x, `o) : STATUS()  `l AND ICONV(`t, `o)
        TRANS(PARTS, `a, `k + 1, `g)  XLATE("PARTS", `t, NAME, `g)  SUBR("TAG", `t)  RND(`n))"},
    {'g', "X  C  'V'"},
    {'q', "@ : `e  @1 `+ `n  @1<`k>  IF @ THEN @1 ELSE `x  COL2() : STATUS()"},
    {'v', "A  S  I  NEW  S<`k>  V<`k, `k>  S[`k, `k]  NEW<`k>[`k, `k]"},
    {'z', "`v = `x  `v = `x  `v += `n  `v := `t  `v /= `n  `v++  `v--  PRINT `x  PRECISION `k  `x  "
          "`e  PRINT `t, `n:"},
};

constexpr std::string_view texts[]{"",
                                   " ",
                                   "a",
                                   "ab",
                                   "ab  ",
                                   "AB",
                                   "abc",
                                   "abcdefgh",
                                   "abcdefghi",
                                   " b",
                                   "b\t",
                                   "false",
                                   "0",
                                   "1",
                                   "007",
                                   "-2.50",
                                   " 12 ",
                                   "1e3",
                                   "<0.01",
                                   "3 pigs",
                                   "20200229",
                                   "02/29/20",
                                   "11:59 pm",
                                   "4142",
                                   "H\xC3\xB6he",
                                   "\xFF\x80",
                                   "1\3752\3750",
                                   "4\3765\3756\374x\376",
                                   "\xFD",
                                   "the quick brown fox jumps",
                                   "the quick brown fox j",
                                   "a\0b"sv};

/// `list` must be a literal: it is split once, and remembered by its address.
const std::vector<std::string_view>& split_choices(std::string_view list) {
    static std::map<std::pair<const char*, std::size_t>, std::vector<std::string_view>> known;
    const auto [entry, fresh] = known.try_emplace({list.data(), list.size()});
    std::vector<std::string_view>& choices = entry->second;
    while (fresh && !list.empty()) {
        const std::size_t size = std::min({list.find("  "), list.find('\n'), list.size()});
        choices.push_back(list.substr(0, size));
        list.remove_prefix(std::min(list.find_first_not_of(" \n", size), list.size()));
    }
    return choices;
}

const production& production_of(dialect which, char symbol) {
    using table = std::span<const production>;
    const table own = which == dialect::advantage   ? table(advantage_productions)
                      : which == dialect::micromine ? table(micromine_productions)
                                                    : table(mvbasic_productions);
    for (const table searched : {own, table(shared_productions)}) {
        for (const production& each : searched) {
            if (each.symbol == symbol) {
                return each;
            }
        }
    }
    throw std::logic_error(std::string("no production for ") + symbol);
}

struct stopped_clock final : dialex::environment {
    [[nodiscard]] dialex::timestamp utc_time() const override { return {{2458909}, {3'723'004}}; }
    [[nodiscard]] dialex::timestamp local_time() const override { return {{2458908}, {0}}; }
    [[nodiscard]] std::uint64_t random_bits() const override { return 0x9E3779B97F4A7C15; }
};

/// An item for each key of even length.
struct sparse_files final : mv::file_lookup {
    [[nodiscard]] std::optional<std::string> item(std::string_view /*file*/,
                                                  std::string_view key) const override {
        return key.size() % 2 == 0 ? std::optional(std::string(key) + "\3761\3752") : std::nullopt;
    }
    [[nodiscard]] std::optional<int> field_number(std::string_view /*file*/,
                                                  std::string_view name) const override {
        return name == "NAME" ? std::optional(2) : std::nullopt;
    }
};

/// Letters sort backwards, and the two cases of each are equal.
constexpr adv::collation backwards = [] {
    adv::collation made;
    for (std::size_t letter = 0; letter < 26; ++letter) {
        made.order['a' + letter] = made.order['A' + letter] =
            static_cast<unsigned char>('Z' - letter);
    }
    return made;
}();

dialex::functions pure_functions() {
    const auto risky = [](double x) {
        if (x == 2) {
            dialex::fail(dialex::error_kind::illegal_value, "two is refused");
        }
        return x;
    };
    return dialex::functions()
        .add(
            "HALF", [](double x) { return x / 2; }, dialex::effect::none)
        .add(
            "TAG", [](std::string_view text) { return '<' + std::string(text); },
            dialex::effect::none)
        .add("RISKY", risky, dialex::effect::none);
}

} // namespace

dialex::program<sample> language::compile(std::string_view text) const {
    return dialect == dialect::advantage   ? adv::compile<sample>(text, advantage, hosted)
           : dialect == dialect::micromine ? mm::compile<sample>(text, micromine, hosted)
                                           : mv::compile<sample>(text, mvbasic, hosted);
}

dialex::program<dialex::record> language::compile(const dialex::schema& fields,
                                                  std::string_view text) const {
    return dialect == dialect::advantage   ? adv::compile(fields, text, advantage, hosted)
           : dialect == dialect::micromine ? mm::compile(fields, text, micromine, hosted)
                                           : mv::compile(fields, text, mvbasic, hosted);
}

std::string language::run(std::string_view text, const sample& row) const {
    return outcome([&] { return compile(text)(row); });
}

std::string language::run_statements(std::string_view text) const {
    return outcome([&] { return mv::compile_statements(text, mvbasic, hosted).run(); });
}

std::size_t rounds(std::size_t usual) {
    const char* const scale = std::getenv("DIALEX_TEST_SCALE");
    return scale == nullptr ? usual : usual * std::stoul(scale);
}

std::uint64_t generator::bits() {
    std::uint64_t mixed = state_ += 0x9E3779B97F4A7C15;
    mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9;
    mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EB;
    return mixed ^ mixed >> 31;
}

language generator::options(dialect which) {
    static const stopped_clock clock;
    static const sparse_files files;
    static const dialex::functions hosted = pure_functions();
    language made{.dialect = which, .hosted = hosted};
    made.use(clock).limit({.text_size = one_in(8) ? 12U : 2000U,
                           .memory = one_in(8) ? below(60) : 100'000,
                           .work = one_in(8) ? below(200) : 1'000'000});
    made.advantage.exact = one_in(2);
    made.advantage.date_format = pick(std::array{"MM/DD/CCYY", "dd.mm.yy", "YYYYMMDD"});
    made.advantage.epoch = one_in(2) ? 1900 : 1950;
    made.advantage.alias = "T";
    made.advantage.table = one_in(2) ? adv::table_type::adt : adv::table_type::dbf;
    made.advantage.collation = one_in(5) ? &backwards : nullptr;
    made.mvbasic.emulation = static_cast<mv::emulation>(one_in(2) ? 0 : below(16));
    made.mvbasic.on.bits = static_cast<std::uint32_t>(one_in(4) ? below(64) : 0);
    made.mvbasic.off.bits = static_cast<std::uint32_t>(one_in(4) ? below(64) : 0);
    made.mvbasic.precision = one_in(4) ? static_cast<int>(below(5)) : -1;
    made.mvbasic.conventional_order = one_in(4);
    made.mvbasic.allow_unassigned = one_in(4);
    made.mvbasic.files = &files;
    return made;
}

double generator::number(bool wild) {
    using range = std::numeric_limits<double>;
    constexpr double usual[]{0, -0.0, 1, 1, 2, 3, -1, 0.5, 0.1, 2.5, -2.5, 7, 10, 100};
    constexpr double extreme[]{range::quiet_NaN(),
                               range::infinity(),
                               -range::infinity(),
                               range::max(),
                               range::lowest(),
                               range::denorm_min(),
                               1e200,
                               -1e-200,
                               0x1p53,
                               0x1p63,
                               -0x1p31};
    return wild && one_in(4) ? pick(extreme)
           : one_in(3)       ? static_cast<double>(below(20001)) / 100 - 100
                             : pick(usual);
}

sample generator::row(bool wild) {
    const auto whole = [&]<class T>(T& cell) {
        using range = std::numeric_limits<T>;
        cell = wild && one_in(4)
                   ? pick(std::array{range::min(), range::max()})
                   : static_cast<T>(static_cast<int>(below(8)) - (range::is_signed ? 2 : 0));
        return cell;
    };
    const auto day = [&] {
        const int extreme[]{-719162, -719163, 2932896, 2932897, 0};
        return std::chrono::sys_days(std::chrono::days(
            wild && one_in(3) ? pick(extreme)
                              : 18319 + static_cast<int>(below(one_in(2) ? 4 : 999))));
    };
    const auto fill = [&](std::span<char> cell) {
        std::fill(cell.begin(), cell.end(), one_in(3) ? '\0' : ' ');
        pick(texts).copy(cell.data(), cell.size());
    };
    const auto maybe = [&]<class T>(T held) {
        return one_in(3) ? std::nullopt : std::optional(held);
    };
    sample made{};
    for (double* const cell : {&made.A, &made.B, &made.C}) {
        *cell = number(wild);
    }
    made.F = wild && one_in(8) ? std::numeric_limits<float>::infinity()
                               : static_cast<float>(number(false));
    made.OA = maybe(number(wild));
    made.OI = maybe(whole(made.I));
    whole(made.I), whole(made.TINY), whole(made.BIG);
    const int exponent =
        wild && one_in(3) ? pick(std::array{-128, 127, -19}) : -static_cast<int>(below(3));
    made.DEC = dialex::decimal::from_parts(static_cast<std::int64_t>(below(300)) - 50, exponent);
    made.L = one_in(2), made.M = one_in(2), made.OL = maybe(one_in(2));
    made.S = pick(texts), made.V = pick(texts), made.CI = pick(texts), made.CELL = pick(texts);
    made.OS = maybe(std::string(pick(texts)));
    fill(made.SHORT), fill(made.WIDE), fill(made.W);
    made.D = one_in(8) ? std::chrono::year_month_day{} : std::chrono::year_month_day(day());
    made.E = day(), made.OD = maybe(day());
    made.TM = {static_cast<std::int32_t>(below(86'400'000))};
    made.TS = day() + std::chrono::seconds(made.TM.milliseconds / 1000);
    made.X = pick(std::array<dialex::value, 7>{number(wild), number(false), made.I, pick(texts),
                                               one_in(2), nullptr, dialex::calendar_date{2458909}});
    made.RECORD = static_cast<double>(below(1000) + 1);
    return made;
}

std::string generator::expand(dialect which, std::string_view form, int depth) {
    std::string text;
    for (std::size_t i = 0; i < form.size(); ++i) {
        text += form[i] == '`' ? derive(which, form[++i], depth) : std::string(1, form[i]);
    }
    return text;
}

std::string generator::derive(dialect which, char symbol, int depth) {
    if (symbol == '"') {
        return '"' + std::string(pick(texts)) + '"';
    }
    const production& rule = production_of(which, symbol);
    if (rule.forms.empty()) {
        return expand(which, pick(split_choices(rule.leaves)), depth);
    }
    if (!derived_[symbol].empty() && one_in(7)) {
        return pick(derived_[symbol]);
    }
    const bool leaf = depth <= 0 || one_in(8);
    std::string_view form = pick(split_choices(leaf                               ? rule.leaves
                                               : !rule.calls.empty() && one_in(3) ? rule.calls
                                                                                  : rule.forms));
    if (!leaf && (symbol == 'n' || symbol == 't') && one_in(25)) {
        form = symbol == 't' ? "TAG(`t)" : one_in(2) ? "HALF(`n)" : "RISKY(`n)";
    }
    std::string text = expand(which, form, depth - 1);
    if (form.find(' ') < form.find('(') || form[0] == '!' ? !one_in(30) : one_in(30)) {
        text = '(' + text + ')';
    }
    return derived_[symbol].emplace_back(std::move(text));
}

std::string generator::expression(dialect which) {
    derived_.clear();
    if (which == dialect::mvbasic && one_in(8)) {
        return expand(which, one_in(2) ? "`e; `q" : "`x; `q; `q", static_cast<int>(below(3)));
    }
    return derive(which, 'x', static_cast<int>(1 + below(4)));
}

std::string generator::chain(dialect which) {
    derived_.clear();
    const std::string_view link = pick(split_choices(production_of(which, 'c').leaves));
    const std::size_t last_space = link.rfind(' ');
    const int depth = one_in(3) ? 1 : 0;
    std::string text;
    for (std::size_t terms = 300 + below(60); terms > 0; --terms) {
        text += expand(which, link, depth) + ' ';
    }
    return text + expand(which, link.substr(0, last_space), depth);
}

std::string generator::statements() {
    derived_.clear();
    std::string text;
    for (std::size_t count = 1 + below(4); count > 0; --count) {
        text += derive(dialect::mvbasic, 'z', static_cast<int>(below(3)));
        text += pick(std::array{"; ", "\n", " ;* a remark\n"});
    }
    return text;
}

std::string generator::mutated(std::string text) {
    const std::vector<std::string_view>& pieces = split_choices(
        "(  )  [  ]  <  >  ,  ;  \"  '  \\  .  -  +  =  !  #  ^  @  {  }  ?[  ->  &&  ||  1e  .5  "
        "if  then  else  elif  fi  NOT  .AND.  NULL  PRINT  LEN(  <1>  [1,2]  \r  \xE2\x80\x9C  "
        "\xFF");
    for (std::size_t edits = 1 + below(3); edits > 0; --edits) {
        const std::size_t at = below(text.size() + 1);
        const std::size_t size = 1 + below(6);
        switch (below(5)) {
        case 0: text.erase(at, one_in(4) ? text.npos : size); break;
        case 1: text.insert(at, text.substr(below(text.size() + 1), size)); break;
        case 2: text.replace(at, 1, pick(pieces)); break;
        case 3: text.insert(at, pick(pieces)); break;
        default: text.insert(at, ' ' + std::string(pick(pieces)) + ' '); break;
        }
    }
    return text;
}

} // namespace helpers
