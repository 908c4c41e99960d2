#include "adapters/labels/qr_code.hpp"

#include <zint.h>

#include <memory>
#include <stdexcept>
#include <string>

namespace cutplan::labels {

Modules qr_code(std::string_view text) {
    const std::unique_ptr<zint_symbol, decltype(&ZBarcode_Delete)> symbol{ZBarcode_Create(), ZBarcode_Delete};
    if (!symbol) {
        throw std::bad_alloc{};
    }
    constexpr int medium_error_correction = 2;
    constexpr float one_pixel_a_module = 0.5F;
    symbol->symbology = BARCODE_QRCODE;
    symbol->option_1 = medium_error_correction;
    symbol->input_mode = UNICODE_MODE;
    symbol->scale = one_pixel_a_module;
    symbol->output_options = BARCODE_QUIET_ZONES | OUT_BUFFER_INTERMEDIATE;
    const std::vector<unsigned char> bytes{text.begin(), text.end()};
    if (ZBarcode_Encode_and_Buffer(symbol.get(), bytes.data(), static_cast<int>(bytes.size()), 0) >= ZINT_ERROR) {
        throw std::runtime_error{std::string{"cannot make a bar code: "} + symbol->errtxt};
    }
    Modules modules(symbol->bitmap_height, std::vector<bool>(symbol->bitmap_width));
    const unsigned char* pixel = symbol->bitmap;
    for (std::vector<bool>& row : modules) {
        for (auto&& module : row) {
            module = *pixel++ == '1';
        }
    }
    return modules;
}

}  // namespace cutplan::labels
