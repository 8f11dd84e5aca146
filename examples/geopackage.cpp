// Filters a layer of a GeoPackage with an Advantage expression, and prints the ids of the features
// that pass. GDAL gives the layer as an Arrow stream, whose batches are read where they lie.

// GDAL 3.6 declares Arrow's structs with no guards, so it comes first.
#include <cpl_conv.h>
#include <gdal.h>
#include <ogr_api.h>
#include <ogr_recordbatch.h>

#include <dialex/advantage.hpp>
#include <dialex/arrow.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <iostream>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace arrow = dialex::arrow;

namespace {

/// Before 3.8.3, GDAL's GeoPackage driver puts booleans in the wrong bits. Its general reader has
/// them right, but in 3.6 makes dates before 1970 a day late.
void avoid_gdal_faults(const dialex::schema& layout, const std::vector<std::size_t>& fields) {
    const auto reads = [&](dialex::data_type type) {
        return std::ranges::any_of(fields,
                                   [&](std::size_t i) { return layout.fields()[i].type == type; });
    };
    if (std::stoi(GDALVersionInfo("VERSION_NUM")) < GDAL_COMPUTE_VERSION(3, 8, 3) &&
        reads(dialex::data_type::logical)) {
        if (reads(dialex::data_type::date)) {
            throw std::runtime_error("a filter on both booleans and dates needs GDAL 3.8.3");
        }
        CPLSetConfigOption("OGR_GPKG_STREAM_BASE_IMPL", "YES");
    }
}

void print_matches(OGRLayerH layer, std::string_view condition) {
    if (*OGR_L_GetFIDColumn(layer) == '\0') {
        throw std::runtime_error("the layer has no integer key, and so no ids");
    }
    arrow::owned<ArrowArrayStream> stream;
    if (!OGR_L_GetArrowStream(layer, stream.get(), nullptr)) {
        throw std::runtime_error(CPLGetLastErrorMsg());
    }
    arrow::stream_reader rows(std::move(stream));
    const auto filter = dialex::advantage::compile(rows.schema(), condition);
    for (const dialex::warning& each : filter.warnings()) {
        std::cerr << dialex::render(each, condition) << '\n';
    }
    avoid_gdal_faults(rows.schema(), filter.field_indexes());
    while (const dialex::columns* batch = rows.next()) {
        // GDAL's first column is the feature's id.
        const ArrowArray& id_column = *rows.raw_batch()->children[0];
        const auto* const ids = static_cast<const std::int64_t*>(id_column.buffers[1]) +
                                id_column.offset + rows.raw_batch()->offset;
        for (const std::size_t row : filter.filter(*batch)) {
            std::cout << ids[row] << '\n';
        }
    }
}

struct closer {
    void operator()(GDALDatasetH file) const { GDALClose(file); }
};

void filter_file(const char* path, const char* layer_name, std::string_view condition) {
    const char* const drivers[]{"GPKG", nullptr};
    const std::unique_ptr<void, closer> file(
        GDALOpenEx(path, GDAL_OF_VECTOR, drivers, nullptr, nullptr));
    if (file == nullptr) {
        throw std::runtime_error(std::string("cannot open ") + path + " as a GeoPackage");
    }
    if (layer_name == nullptr && GDALDatasetGetLayerCount(file.get()) > 1) {
        throw std::runtime_error("the file has several layers: name one");
    }
    OGRLayerH layer = layer_name == nullptr ? GDALDatasetGetLayer(file.get(), 0)
                                            : GDALDatasetGetLayerByName(file.get(), layer_name);
    if (layer == nullptr) {
        throw std::runtime_error("the file has no such layer");
    }
    print_matches(layer, condition);
}

} // namespace

int main(int argc, char** argv) {
    if (argc != 3 && argc != 4) {
        std::cerr << "usage: geopackage FILE FILTER [LAYER]\n";
        return 2;
    }
    GDALAllRegister();
    try {
        filter_file(argv[1], argc == 4 ? argv[3] : nullptr, argv[2]);
        return 0;
    } catch (const dialex::error& fault) {
        std::cerr << dialex::render(fault, argv[2]) << '\n';
    } catch (const std::exception& fault) {
        std::cerr << dialex::printable(fault.what()) << '\n';
    }
    return 1;
}
