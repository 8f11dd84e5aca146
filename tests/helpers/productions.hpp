#pragma once

#include <string_view>

/// The grammars that the generator expands.
namespace helpers {

/// What a symbol may stand for. Choices are divided by two spaces or a line break. In them a
/// backquote marks a symbol, and `" is a quoted text. Symbols with no forms are only words.
struct production {
    char symbol;
    std::string_view leaves;
    /// Chosen more often than `calls`, since the evaluators have most special cases for them.
    std::string_view forms{};
    std::string_view calls{};
};

inline constexpr production shared_productions[]{
    {'N', "A  B  C  A  B  C  F  I  TINY  BIG  DEC  OA  OA  OI"},
    {'K', "0  0  1  1  2  3  -1  -0  0.5  0.1  2.50  -2.5  7  10  100  9007199254740993"},
    {'k', "0  1  1  2  2  3  5  9  -1  -3  1.9  I  TINY  OI  A"},
    {'T', "S  V  W  W  SHORT  WIDE  OS  CELL"},
    {'<', "<  <=  >  >="},
    {'+', "+  -  *  +  -  *  /"},
};

inline constexpr production advantage_productions[]{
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

inline constexpr production micromine_productions[]{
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

inline constexpr production mvbasic_productions[]{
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

} // namespace helpers
